package org.callsign.itest.sockets;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.Distribution;
import org.callsign.itest.Home;
import org.callsign.site.Endpoint;

/** Kamailio with the shipped configuration, in front of some nodes. */
final class Kamailio implements AutoCloseable {
    static final String HOST = "127.0.0.2";

    /** The example site as it is behind a core, which alone has the passwords. */
    static final String SITE =
            Home.SERVER.replace("[127.0.0.1]", "[" + HOST + "]") + Home.EXAMPLE.replaceAll(" *password: .*\n", "");

    private final int port;
    private final CallsignProcess process;

    Kamailio(Home... nodes) throws IOException {
        port = nodes[0].port("core");
        Path shipped = Distribution.ROOT.resolve("kamailio");
        Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "kamailio");
        Files.copy(shipped.resolve("kamailio.cfg"), folder.resolve("kamailio.cfg"));
        Files.copy(shipped.resolve("subscriber"), folder.resolve("subscriber"));
        String listed = Files.readString(shipped.resolve("nodes"));
        Files.writeString(
                folder.resolve("nodes"),
                Stream.of(nodes)
                        .map(node -> listed.replace(":5060", ":" + node.port("sip")))
                        .collect(joining()));
        Files.writeString(
                folder.resolve("site.cfg"),
                Files.readString(shipped.resolve("site.cfg"))
                        .replace(":5060", ":" + port)
                        .replace("/etc/kamailio/callsign", folder.toString()));
        process = new CallsignProcess(new ProcessBuilder(
                "/usr/sbin/kamailio", "-DD", "-f", folder + "/kamailio.cfg", "-Y", folder.toString()));
    }

    Endpoint address(String transport) {
        return Endpoint.of(transport + ":" + HOST + ":" + port);
    }

    void awaitUp(Home node) {
        process.awaitOutput("Callsign serves at sip:127.0.0.1:" + node.port("sip"), 1);
    }

    void awaitDown(Home node) {
        process.awaitOutput("Callsign does not answer at sip:127.0.0.1:" + node.port("sip"), 1);
    }

    /** Kamailio ends its workers only if it is asked to stop. */
    @Override
    public void close() throws InterruptedException {
        assertThat(process.stop()).doesNotContain("ERROR");
    }
}
