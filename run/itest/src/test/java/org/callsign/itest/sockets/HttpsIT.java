package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.client.Account;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.callsign.site.TlsFiles;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The admin port and the listener for clients of a real server, both with TLS. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HttpsIT {
    private static final GroupId TALK = GroupId.of("sip:talk@example.org");

    /** Written as XML, this alone makes a roster large. */
    private static final String ANN = "sip:ann" + "&".repeat(5000) + "@example.org";

    private static final String SITE = """
            domain: example.org
            sip: {listen: ["udp:127.0.0.1:${sip}"], trusted: [127.0.0.2]}
            tls: {certificate: server.pem, key: server.key}
            admin: {listen: "127.0.0.1:${admin}", tls: true}
            content: {listen: "127.0.0.1:${content}", tls: true, url: "https://localhost:${content}/rosters"}
            users: [{id: "%1$s", identities: ["sip:ann@example.org"], password: secret}]
            groups: [{id: "sip:talk@example.org", type: chat, members: ["%1$s"]}]
            aliases: [{id: "sip:chief@example.org"}]
            """;

    private static X509Bundle authority;
    private static SSLSocketFactory sockets;
    private static TestHome home;
    private static CallsignProcess server;

    @BeforeAll
    static void start() throws Exception {
        authority = new CertificateBuilder()
                .subject("CN=authority")
                .setIsCertificateAuthority(true)
                .buildSelfSigned();
        sockets = TlsFiles.trusting(authority.getCertificate()).getSocketFactory();
        X509Bundle own = issued();
        home = TestHome.create(SITE.formatted(ANN));
        Files.writeString(home.path().resolve("server.pem"), own.getCertificatePEM());
        Files.writeString(home.path().resolve("server.key"), own.getPrivateKeyPEM());
        server = CallsignProcess.serve(home);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static X509Bundle issued() throws Exception {
        return new CertificateBuilder()
                .subject("CN=server")
                .addSanDnsName("localhost")
                .buildIssuedBy(authority);
    }

    private static HttpsURLConnection get(String url) throws IOException {
        HttpsURLConnection https = (HttpsURLConnection) URI.create(url).toURL().openConnection();
        https.setSSLSocketFactory(sockets);
        return https;
    }

    private static int status(String port, String path) throws IOException {
        return get("https://localhost:" + home.port(port) + path).getResponseCode();
    }

    @Test
    void onlyTls13IsSpokenAndTheTokenIsStillNeeded() throws IOException {
        assertThat(status("admin", "/health/ready")).isEqualTo(200);
        assertThat(status("admin", "/metrics")).isEqualTo(401);
        for (String port : new String[] {"admin", "content"}) {
            try (SSLSocket old = (SSLSocket) sockets.createSocket("127.0.0.1", home.port(port))) {
                old.setEnabledProtocols(new String[] {"TLSv1.2"});
                assertThatThrownBy(old::startHandshake).isInstanceOf(SSLException.class);
            }
        }
    }

    @Test
    void theCommandLineTrustsTheServersOwnCertificateAndNoOther() throws Exception {
        assertThat(CallsignProcess.run("status", home.path()).awaitExit(0)).contains("example.org");
        assertThat(CallsignProcess.run(
                                "policy", "explain", home.path(), "alias-resolution", "alias=sip:chief@example.org")
                        .awaitExit(0))
                .contains("alias-resolution");

        Files.write(
                home.path().resolve("data/admin.crt"), issued().getCertificate().getEncoded());
        assertThat(CallsignProcess.run("status", home.path()).awaitExit(1)).contains("is not the server of");
    }

    @Test
    void aSubscriberFetchesALargeRosterFromTheListenerForClientsAlone() throws Exception {
        try (TestClients clients = new TestClients();
                RawSipSocket core = new RawSipSocket("127.0.0.2", home)) {
            Account account =
                    Account.of(ANN).withIdentity(Uri.of("sip:ann@example.org")).withPassword("secret");
            Client ann = clients.logOn(clients.station(TestClients.address("udp", home)), account);
            ann.affiliate(TALK).join();
            Uri session = ann.call(CallRequest.chat(TALK))
                    .connected()
                    .join()
                    .session()
                    .orElseThrow();
            core.send(RawSipSocket.request(
                            "SUBSCRIBE",
                            "P-Asserted-Identity: <sip:ann@example.org>",
                            "Event: conference",
                            "Accept: application/conference-info+xml, message/external-body")
                    .replace("sip:participating@example.org", session.toString()));
            String url = core.await("NOTIFY").replaceFirst("(?s).*;URL=\"([^\"]*).*", "$1");

            HttpsURLConnection https = get(url);
            ConferenceInfo roster = Body.read(
                            https.getContentType(), https.getInputStream().readAllBytes())
                    .part(ConferenceInfo.class)
                    .orElseThrow();
            assertThat(roster.users()).extracting(user -> user.id().toString()).containsExactly(ANN);
            assertThat(URI.create(url).getPath()).startsWith("/rosters/");
            assertThat(status("admin", URI.create(url).getPath())).isEqualTo(404);
            assertThat(status("content", "/health/ready")).isEqualTo(404);
        }
    }
}
