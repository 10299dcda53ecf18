package org.callsign.launcher.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/** Packs one of the launcher's own classes as a policy bundle. */
final class PolicyJar {
    private static final String COMPONENT = "OSGI-INF/policy.xml";

    private PolicyJar() {}

    static byte[] of(Class<?> policy) throws IOException {
        Manifest manifest = new Manifest();
        Map.of(
                        "Manifest-Version", "1.0",
                        "Bundle-ManifestVersion", "2",
                        "Bundle-SymbolicName", policy.getName(),
                        "Import-Package", "org.callsign.api.policy",
                        "Service-Component", COMPONENT)
                .forEach(manifest.getMainAttributes()::putValue);
        String services = Stream.of(policy.getInterfaces())
                .map(point -> "<provide interface='" + point.getName() + "'/>")
                .collect(joining());
        String component = """
                <scr:component xmlns:scr='http://www.osgi.org/xmlns/scr/v1.3.0' name='%s'>
                  <service>%s</service><implementation class='%1$s'/>
                </scr:component>
                """.formatted(policy.getName(), services);
        String path = policy.getName().replace('.', '/') + ".class";
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest);
                InputStream code = requireNonNull(policy.getResourceAsStream("/" + path))) {
            jar.putNextEntry(new JarEntry(COMPONENT));
            jar.write(component.getBytes(UTF_8));
            jar.putNextEntry(new JarEntry(path));
            code.transferTo(jar);
        }
        return bytes.toByteArray();
    }
}
