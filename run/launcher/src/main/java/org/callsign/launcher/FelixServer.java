package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.felix.framework.Felix;
import org.apache.felix.main.Main;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.launcher.server.Installation;
import org.callsign.store.ProcessLock;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.service.condition.Condition;

/** Felix, running the distribution's bundles on one home. */
final class FelixServer implements AutoCloseable {
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(30);

    /** Logging starts first and stops last. Callsign stops before the libraries that it uses. */
    private static final int LOGGING = 1;

    private static final int LIBRARIES = 2;
    private static final int CALLSIGN = 3;

    private final ProcessLock lock;
    private final Framework framework;
    private final CompletableFuture<Optional<String>> end = new CompletableFuture<>();

    private FelixServer(ProcessLock lock, Framework framework) {
        this.lock = lock;
        this.framework = framework;
    }

    /** Begins to start a server, and returns at once. */
    static FelixServer start(Path folder) throws IOException {
        Path home = folder.toAbsolutePath().normalize();
        HomeFolders.prepare(home);
        // Taken before the framework's cache is cleaned, which would wreck a server that runs here.
        ProcessLock lock = ProcessLock.take(home.resolve("data/server.lock"), home);
        FelixServer server = new FelixServer(lock, new Felix(properties(home)));
        Thread thread = new Thread(server::run, "callsign-start");
        // The framework's threads inherit this, and must not find a second copy of each bundle on the class path.
        thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
        thread.start();
        return server;
    }

    /** Waits until the framework has stopped, or throws the reason why the server cannot start or go on. */
    void awaitEnd() throws IOException {
        Optional<String> failure = end.join();
        if (failure.isPresent()) {
            throw new IOException(failure.get());
        }
    }

    /** Stops the bundles, which lets them finish their writes. Any thread, any number of times. */
    @Override
    public void close() throws IOException {
        end.complete(Optional.empty());
        try (lock) {
            framework.stop();
            if (framework.waitForStop(STOP_TIMEOUT.toMillis()).getType() == FrameworkEvent.WAIT_TIMEDOUT) {
                throw new IOException("the server did not stop within " + STOP_TIMEOUT.toSeconds() + " s");
            }
        } catch (BundleException e) {
            throw new IOException("the server did not stop: " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Map<String, String> properties(Path home) {
        System.setProperty(
                Main.CONFIG_PROPERTIES_PROP,
                Installation.path("conf/config.properties").toUri().toString());
        Path cache = home.resolve("data/cache");
        // SQLite unpacks its native library. Here a killed server leaves no stray files, and /tmp may be noexec.
        System.getProperties().putIfAbsent("org.sqlite.tmpdir", cache.toString());

        Map<String, String> properties = new HashMap<>(Main.loadConfigProperties());
        properties.put(
                "org.ops4j.pax.logging.StaticLogbackFile",
                Installation.path("conf/logback.xml").toString());
        System.getProperties()
                .forEach((key, value) -> properties.computeIfPresent(key.toString(), (k, old) -> value.toString()));
        Main.copySystemProperties(properties);
        properties.put(Constants.FRAMEWORK_STORAGE, cache.toString());
        properties.put(Constants.FRAMEWORK_BEGINNING_STARTLEVEL, Integer.toString(CALLSIGN));
        properties.put("felix.startlevel.bundle", Integer.toString(CALLSIGN));
        properties.put("callsign.home", home.toString());
        return properties;
    }

    private void run() {
        try {
            framework.init();
            BundleContext context = framework.getBundleContext();
            context.addServiceListener(this::failed, "(" + Condition.CONDITION_ID + "=callsign.failed)");
            context.addFrameworkListener(event -> {
                if (event.getType() == FrameworkEvent.ERROR
                        && event.getThrowable() instanceof BundleException e
                        && shipped(event.getBundle())) {
                    fail(e);
                }
            });
            for (Path jar : Installation.jars("bundle")) {
                install(context, jar);
            }
            if (!end.isDone()) {
                framework.start();
            }
            framework.waitForStop(0);
            // After close() this has no effect.
            end.complete(Optional.of("a bundle has stopped the OSGi framework"));
        } catch (Exception e) {
            fail(e);
        }
    }

    private static void install(BundleContext context, Path jar) throws BundleException, IOException {
        try {
            Bundle bundle = context.installBundle(location(jar));
            String name = String.valueOf(bundle.getSymbolicName());
            int level =
                    name.startsWith("org.callsign.") ? CALLSIGN : name.contains(".pax-logging-") ? LOGGING : LIBRARIES;
            bundle.adapt(BundleStartLevel.class).setStartLevel(level);
            if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
                bundle.start();
            }
        } catch (BundleException e) {
            throw new IOException(jar + " cannot be installed: " + e.getMessage(), e);
        }
    }

    private static boolean shipped(Bundle bundle) {
        return bundle.getLocation().startsWith(location(Installation.path("bundle")));
    }

    /** By reference, so that nothing is copied into the cache. Felix undoes percent-encoding. */
    private static String location(Path path) {
        return "reference:file:" + path.toString().replace("%", "%25");
    }

    private void failed(ServiceEvent event) {
        if (event.getType() == ServiceEvent.REGISTERED) {
            cannotStart(String.valueOf(event.getServiceReference().getProperty("reason")));
        }
    }

    private void fail(Exception e) {
        cannotStart(Objects.requireNonNullElse(e.getMessage(), e.toString()));
    }

    private void cannotStart(String reason) {
        end.complete(Optional.of("cannot start:" + (reason.contains("\n") ? "\n" : " ") + reason));
    }
}
