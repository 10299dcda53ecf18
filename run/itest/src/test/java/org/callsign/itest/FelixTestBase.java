package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.ops4j.pax.exam.CoreOptions.bootDelegationPackages;
import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;
import static org.ops4j.pax.exam.CoreOptions.systemProperty;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.junit.Before;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.condition.Condition;

/**
 * Runs a JUnit 4 test inside Felix, beside the shipped bundles, once they are ready. The tests of one class share a
 * server and its home. AssertJ and Awaitility work inside.
 */
@RunWith(PaxExam.class)
@ExamReactorStrategy(PerClass.class)
public abstract class FelixTestBase {
    protected static final Duration PATIENCE = Duration.ofSeconds(60);

    @Inject
    protected BundleContext context;

    /** The text of site.yaml. Called outside the container. */
    protected String site() {
        return TestHome.SERVER + TestHome.EXAMPLE;
    }

    /** Puts more into the home before the server starts. Called outside the container. */
    protected void prepare(TestHome home) throws IOException {}

    @Configuration
    public Option[] configuration() throws IOException {
        TestHome home = TestHome.create(site());
        prepare(home);
        Properties properties = new Properties();
        try (InputStream shipped = Files.newInputStream(Distribution.ROOT.resolve("conf/config.properties"))) {
            properties.load(shipped);
        }
        properties.put("callsign.home", home.path().toString());
        properties.put(
                "org.ops4j.pax.logging.StaticLogbackFile",
                Distribution.ROOT.resolve("conf/logback.xml").toString());

        List<Option> options = new ArrayList<>();
        properties.forEach(
                (key, value) -> options.add(frameworkProperty(key.toString()).value(value)));
        options.add(systemProperty("callsign.log").value(System.getProperty("callsign.log", "warn")));
        for (Path jar : Distribution.jars("bundle", "")) {
            String name = jar.getFileName().toString();
            options.add(bundle(jar.toUri().toString())
                    .startLevel(name.startsWith("pax-logging") ? 1 : name.startsWith("org.callsign") ? 4 : 3));
        }
        for (Path client : Distribution.jars("lib", "org.callsign.")) {
            options.add(bundle(client.toUri().toString()));
        }
        options.add(junitBundles());
        options.add(bootDelegationPackages("org.assertj.*", "org.awaitility", "org.awaitility.*"));
        options.add(frameworkProperty("org.osgi.framework.bundle.parent").value("framework"));
        return options.toArray(Option[]::new);
    }

    @Before
    public void awaitReady() {
        await().pollInterval(Duration.ofMillis(10))
                .atMost(PATIENCE)
                .until(() -> condition("callsign.ready")
                        .or(() -> condition("callsign.failed"))
                        .isPresent());
        assertThat(condition("callsign.failed").map(failed -> failed.getProperty("reason")))
                .isEmpty();
    }

    protected TestHome home() {
        return new TestHome(Path.of(context.getProperty("callsign.home")));
    }

    /** A service, once it is there. */
    protected <T> T service(Class<T> type) {
        return context.getService(await().pollDelay(Duration.ZERO)
                .atMost(PATIENCE)
                .until(() -> context.getServiceReference(type), Objects::nonNull));
    }

    /** The bundle {@code org.callsign.<name>}. */
    protected Bundle callsignBundle(String name) {
        return Stream.of(context.getBundles())
                .filter(bundle -> ("org.callsign." + name).equals(bundle.getSymbolicName()))
                .findFirst()
                .orElseThrow();
    }

    protected Optional<ServiceReference<Condition>> condition(String id) {
        try {
            return context.getServiceReferences(Condition.class, "(osgi.condition.id=" + id + ")").stream()
                    .findFirst();
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
