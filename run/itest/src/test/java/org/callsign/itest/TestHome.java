package org.callsign.itest;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.regex.Pattern;
import org.callsign.launcher.FreePorts;

/** A home folder for a test. Each {@code ${name}} in its site becomes a free port, which the name then stands for. */
public record TestHome(Path path) {
    /** The HTTP API's token. */
    public static final String TOKEN = "test-token-0123456789abcdef";

    /** The server's sections, on the ports {@code sip} and {@code admin}. Loopback is trusted, as a SIP core is. */
    public static final String SERVER = """
            domain: example.org
            sip:
              listen: ["udp:127.0.0.1:${sip}", "tcp:127.0.0.1:${sip}"]
              trusted: [127.0.0.1]
            admin: {listen: "127.0.0.1:${admin}", token: %s}
            """.formatted(TOKEN);

    /** The users, groups and aliases of the example site. */
    public static final String EXAMPLE = example();

    private static final Pattern PORT = Pattern.compile("\\$\\{(\\w+)}");

    /** A new home under the module's target folder, where it can be looked at after a failure. */
    public static TestHome create(String site) {
        try {
            Path homes =
                    Files.createDirectories(Path.of(System.getProperty("callsign.root"), "run/itest/target/homes"));
            TestHome home = new TestHome(Files.createTempDirectory(homes, "a home "));
            Files.createDirectory(home.deploy());
            home.writeSite(site);
            return home;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes or replaces site.yaml, in one step. */
    public void writeSite(String site) throws IOException {
        String text = PORT.matcher(site).replaceAll(name -> Integer.toString(port(name.group(1))));
        Files.move(
                Files.writeString(path.resolve("site.new"), text),
                path.resolve("site.yaml"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    public Path deploy() {
        return path.resolve("deploy");
    }

    /** The port of that name. It is kept in the home, so that a test in a container sees what was chosen outside. */
    public int port(String name) {
        try {
            Path file = path.resolve(name + ".port");
            if (Files.notExists(file)) {
                Files.writeString(file, Integer.toString(FreePorts.next()));
            }
            return Integer.parseInt(Files.readString(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The body of a successful GET from the port {@code admin}. */
    public String get(String route) throws IOException {
        URLConnection get =
                URI.create("http://127.0.0.1:" + port("admin") + route).toURL().openConnection(Proxy.NO_PROXY);
        get.setRequestProperty("Authorization", "Bearer " + TOKEN);
        try (InputStream in = get.getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static String example() {
        try {
            String site = Files.readString(Distribution.ROOT.resolve("example/site.yaml"));
            return site.substring(site.indexOf("\nusers:") + 1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
