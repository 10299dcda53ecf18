package org.callsign.launcher.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.callsign.site.Endpoint;
import org.callsign.site.SiteReader;

/** Makes and prepares home folders. */
public final class HomeFolders {
    private HomeFolders() {}

    /** A copy of the example site, in a new temporary folder. */
    public static Path example() throws IOException {
        Path home = Files.createTempDirectory("callsign-example");
        create(home, exampleSite());
        return home;
    }

    public static String exampleSite() throws IOException {
        return Files.readString(Installation.path("example/site.yaml"));
    }

    /** The example site, with SIP and HTTP on ports that are free now. */
    public static String exampleSiteOnFreePorts(PortSource ports) throws IOException {
        return exampleSite()
                .replace("127.0.0.1:5060", "127.0.0.1:" + ports.next())
                .replace("127.0.0.1:8080", "127.0.0.1:" + ports.next());
    }

    /** Deletes a home that this process made. */
    public static void delete(Path home) throws IOException {
        try (Stream<Path> files = Files.walk(home)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    /** Lays out a home whose site, which holds passwords, only its owner can read. */
    public static void create(Path home, String site) throws IOException {
        Files.createDirectories(home.resolve("deploy"));
        Files.createDirectories(home.resolve("documents"));
        Path file = Files.createFile(
                home.resolve("site.yaml"),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.writeString(file, site);
    }

    /** The store's settings in a home's site. */
    public static Map<String, Object> store(Path home) {
        return requireNonNull(SiteReader.configurations(home).get("org.callsign.store"));
    }

    /** Where a client on this machine reaches a home's server. */
    public static Endpoint sipAddress(Path home) {
        Map<String, Object> sip = requireNonNull(SiteReader.configurations(home).get("org.callsign.sip"));
        return Stream.of((String[]) requireNonNull(sip.get("listen")))
                .map(Endpoint::of)
                .filter(address -> address.transport() != Endpoint.Transport.TLS)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(home + " listens on neither UDP nor TCP"));
    }

    /** Makes the data folder, readable only by its owner. Fails if the home has no site.yaml. */
    public static void prepare(Path home) throws IOException {
        if (!Files.isRegularFile(home.resolve("site.yaml"))) {
            throw new IOException(home + " has no site.yaml; `callsign init` makes a new home");
        }
        Files.createDirectories(
                home.resolve("data"),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }
}
