package org.callsign.itest.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import javax.tools.ToolProvider;
import org.callsign.itest.Distribution;
import org.callsign.itest.TestHome;

/** A policy bundle made as an outsider might make it: with javac, the api jar and nothing else. */
final class RuleJar {
    private static final String COMPONENT = """
            <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.3.0" name="example.rule">
              <implementation class="example.rule.Rule"/>
              <service><provide interface="org.callsign.api.policy.AliasResolutionPolicy"/></service>
              %s
            </scr:component>
            """;

    private final TestHome home;
    private final String behaviour;
    private final Map<String, String> headers = new HashMap<>(Map.of(
            "Manifest-Version", "1.0",
            "Bundle-ManifestVersion", "2",
            "Bundle-SymbolicName", "example.rule",
            "Bundle-Version", "1.0.0",
            "Export-Package", "example.rule",
            "Import-Package", "org.callsign.api.policy, example.rule",
            "Service-Component", "rule.xml"));
    private String reference = "";

    RuleJar(TestHome home, String behaviour) {
        this.home = home;
        this.behaviour = behaviour;
    }

    /** Called outside the container. */
    static void compile(TestHome home) {
        Path source = Path.of(System.getProperty("callsign.root"), "run/itest/src/test/policy/Rule.java");
        Path api = Distribution.jars("bundle", "org.callsign.api").get(0);
        String classes = home.path().resolve("classes").toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-cp", api.toString(), "-d", classes, source.toString()))
                .isZero();
    }

    RuleJar header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    RuleJar without(String header) {
        headers.remove(header);
        return this;
    }

    RuleJar needing(Class<?> service) {
        reference = "<reference name=\"needed\" interface=\"" + service.getName() + "\"/>";
        return this;
    }

    byte[] bytes() throws IOException {
        Manifest manifest = new Manifest();
        headers.forEach(manifest.getMainAttributes()::putValue);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest)) {
            jar.putNextEntry(new JarEntry("example/rule/Rule.class"));
            Files.copy(home.path().resolve("classes/example/rule/Rule.class"), jar);
            jar.putNextEntry(new JarEntry("rule.xml"));
            jar.write(COMPONENT.formatted(reference).getBytes(UTF_8));
            jar.putNextEntry(new JarEntry("behaviour"));
            jar.write(behaviour.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
