package org.callsign.itest.sockets;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.Distribution;
import org.callsign.itest.TestHome;
import org.callsign.site.Credentials;
import org.callsign.site.Endpoint;

/** Kamailio with the shipped configuration, in front of some nodes. */
final class Kamailio implements AutoCloseable {
    static final String HOST = "127.0.0.2";

    /** The example site as it is behind a core, which alone has the passwords. */
    static final String SITE = TestHome.SERVER.replace("[127.0.0.1]", "[" + HOST + "]")
            + TestHome.EXAMPLE.replaceAll(" *password: .*\n", "");

    private final int port;
    private final CallsignProcess process;

    /** A second server, and the names of its users, whose passwords are made as in the example site. */
    record OtherServer(String domain, TestHome node, List<String> users) {}

    Kamailio(TestHome... nodes) throws IOException {
        this(List.of(nodes), Optional.empty());
    }

    Kamailio(List<TestHome> nodes, Optional<OtherServer> other) throws IOException {
        port = nodes.get(0).port("core");
        Path shipped = Distribution.ROOT.resolve("kamailio");
        Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "kamailio");
        Files.copy(shipped.resolve("kamailio.cfg"), folder.resolve("kamailio.cfg"));
        Files.writeString(
                folder.resolve("subscriber"),
                Files.readString(shipped.resolve("subscriber"))
                        + other.map(Kamailio::subscribers).orElse(""));
        String listed = Files.readString(shipped.resolve("nodes"));
        Files.writeString(
                folder.resolve("nodes"),
                nodes.stream()
                                .map(node -> listed.replace(":5060", ":" + node.port("sip")))
                                .collect(joining())
                        + other.map(server -> "2 sip:127.0.0.1:" + server.node().port("sip") + ";transport=udp 1\n")
                                .orElse(""));
        String otherDomains = other.map(server -> server.domain() + "=2").orElse("");
        Files.writeString(
                folder.resolve("site.cfg"),
                Files.readString(shipped.resolve("site.cfg"))
                        .replace("OTHER_DOMAINS \"\"", "OTHER_DOMAINS \"" + otherDomains + "\"")
                        .replace(":5060", ":" + port)
                        .replace("/etc/kamailio/callsign", folder.toString()));
        process = new CallsignProcess(new ProcessBuilder(
                "/usr/sbin/kamailio", "-DD", "-f", folder + "/kamailio.cfg", "-Y", folder.toString()));
    }

    private static String subscribers(OtherServer server) {
        return server.users().stream()
                .map(name -> String.join(
                        ":",
                        name,
                        server.domain(),
                        md5(name, server.domain(), name + "-secret"),
                        md5(name + "@" + server.domain(), server.domain(), name + "-secret")))
                .collect(joining("\n", "", "\n"));
    }

    static String md5(String... fields) {
        return Credentials.hash("MD5", String.join(":", fields));
    }

    Endpoint address(String transport) {
        return Endpoint.of(transport + ":" + HOST + ":" + port);
    }

    /** Asks for the bindings of sip:ann@example.org with these credentials, and gives the response. */
    String registerAnn(String username, String hashedRealm, String password) throws IOException {
        try (RawSipSocket client = new RawSipSocket("127.0.0.1", address("udp"))) {
            String nonce = client.ask(RawSipSocket.request("REGISTER", "Content-Length: 0"))
                    .replaceFirst("(?s).*nonce=\"([^\"]*)\".*", "$1");
            String uri = "sip:participating@example.org";
            String response =
                    md5(md5(username, hashedRealm, password), nonce, "00000001", "c", "auth", md5("REGISTER", uri));
            String authorization = """
                    Authorization: Digest username="%s", realm="example.org", nonce="%s", uri="%s", response="%s", \
                    qop=auth, nc=00000001, cnonce="c\"""".formatted(username, nonce, uri, response);
            return client.ask(RawSipSocket.request("REGISTER", authorization, "Content-Length: 0")
                    .replaceFirst("Contact: .*\r\n", ""));
        }
    }

    void awaitUp(TestHome node) {
        process.awaitOutput("Callsign serves at sip:127.0.0.1:" + node.port("sip"), 1);
    }

    void awaitDown(TestHome node) {
        process.awaitOutput("Callsign does not answer at sip:127.0.0.1:" + node.port("sip"), 1);
    }

    /** Kamailio ends its workers only if it is asked to stop. */
    @Override
    public void close() throws InterruptedException {
        assertThat(process.stop()).doesNotContain("ERROR");
    }
}
