package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.sip.internal.ScriptedFarEnd.request;
import static org.callsign.sip.internal.UserAgentFixture.soon;

import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipResponse;
import org.callsign.sip.jain.JainTransport;
import org.callsign.sip.net.TlsContext;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;
import org.callsign.site.TlsFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
    @TempDir
    static Path folder;

    private static X509Bundle authority;
    private static TlsFiles localhost;

    @BeforeAll
    static void certify() throws Exception {
        authority = authority();
        Files.writeString(folder.resolve("ca.pem"), authority.getCertificatePEM());
        localhost = files("localhost", authority);
    }

    private static X509Bundle authority() throws Exception {
        return new CertificateBuilder()
                .subject("CN=authority")
                .setIsCertificateAuthority(true)
                .buildSelfSigned();
    }

    private static TlsFiles files(String name, X509Bundle issuer) throws Exception {
        X509Bundle own = new CertificateBuilder()
                .subject("CN=server")
                .addSanDnsName(name)
                .buildIssuedBy(issuer);
        Path certificate = Files.writeString(Files.createTempFile(folder, "", ".pem"), own.getCertificatePEM());
        Path key = Files.writeString(Files.createTempFile(folder, "", ".key"), own.getPrivateKeyPEM());
        return TlsFiles.from(Map.of(
                        "home", folder, "certificate", certificate.getFileName(), "key", key, "authorities", "ca.pem"))
                .orElseThrow();
    }

    private static UserAgentFixture server(TlsFiles files) {
        return new UserAgentFixture(
                TransportLimits.DEFAULT, Optional.of(new TlsContext(files)), "tls:127.0.0.1:0", "tcp:127.0.0.1:0");
    }

    private static SipFlow to(UserAgentFixture server) {
        return SipFlow.to(Endpoint.of("tls:localhost:" + server.port(0)));
    }

    private static ScriptedFarEnd client(UserAgentFixture server, String protocol) throws Exception {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, new javax.net.ssl.TrustManager[] {authority.toTrustManager()}, null);
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket("127.0.0.1", server.port(0));
        socket.setEnabledProtocols(new String[] {protocol});
        return new ScriptedFarEnd(socket);
    }

    @Test
    void aClientNeedsNoCertificateButItNeedsTls13() throws Exception {
        try (UserAgentFixture fixture = server(localhost);
                ScriptedFarEnd client = client(fixture, "TLSv1.3");
                ScriptedFarEnd old = client(fixture, "TLSv1.2")) {
            client.ask(
                    request("REGISTER", DigestAuthenticatorTest.answer(client.ask(request("REGISTER")), "secret", 1)));
            CompletableFuture<SipResponse> answer =
                    fixture.message(fixture.next().returnFlow());
            client.accept();

            assertThat(answer.join().status()).isEqualTo(200);
            assertThatThrownBy(() -> old.send(request("OPTIONS"))).isInstanceOf(SSLException.class);
            soon(() -> fixture.transport.count(SipCounters.Cause.HANDSHAKE) == 1);
        }
    }

    @Test
    void aPeerIsAcceptedOnlyWithATrustedCertificateForItsName() throws Exception {
        try (UserAgentFixture fixture = server(localhost);
                UserAgentFixture peer = server(localhost);
                UserAgentFixture misnamed = server(files("other.invalid", authority));
                ScriptedFarEnd anonymous = client(fixture, "TLSv1.3");
                ScriptedFarEnd plain = fixture.tcp("127.0.0.1")) {
            fixture.peer(to(peer).toString());
            soon(() -> peer.message(to(fixture)).join().success());
            assertThat(fixture.next().sender()).isInstanceOf(SenderIdentity.Server.class);

            assertThat(misnamed.message(to(fixture)).join().status()).isEqualTo(403);
            for (ScriptedFarEnd impostor : List.of(anonymous, plain)) {
                String claim = request("MESSAGE", "P-Asserted-Identity: <sip:participating@b.org>");
                assertThat(impostor.ask(claim)).startsWith("SIP/2.0 401");
                impostor.ask(ScriptedFarEnd.inDialog(request("BYE")));
                assertThat(fixture.next().isFrom(to(peer))).isFalse();
            }
        }
    }

    @Test
    void nothingIsSentToAServerWithAnotherNameOrAnotherAuthority() throws Exception {
        try (UserAgentFixture fixture = server(localhost);
                UserAgentFixture misnamed = server(files("other.invalid", authority));
                UserAgentFixture foreign = server(files("localhost", authority()))) {
            assertThat(List.of(misnamed, foreign))
                    .allMatch(other -> fixture.message(to(other)).join().status() == 503);
        }
    }

    @Test
    void unusableCertificateAndKeyFilesAreNamed() throws Exception {
        Path otherKey = files("localhost", authority).key();
        Path certificate = localhost.certificate();

        assertThatThrownBy(new TlsFiles(certificate, otherKey, Optional.empty())::context)
                .hasMessageContaining(otherKey + " is not the key of");
        assertThatThrownBy(new TlsFiles(certificate, certificate, Optional.empty())::context)
                .hasMessageContaining("no plain PKCS #8 key");
        assertThatThrownBy(new TlsFiles(otherKey, otherKey, Optional.empty())::context)
                .hasMessageContaining("holds no certificate");
        assertThatThrownBy(new TlsFiles(folder.resolve("absent"), otherKey, Optional.empty())::context)
                .hasMessageContaining("absent cannot be read");
        assertThatThrownBy(() -> TlsFiles.from(Map.of("key", "k")))
                .hasMessageContaining("both a certificate and a key");
        assertThatThrownBy(() -> new JainTransport(List.of(Endpoint.of("tls:127.0.0.1:0")), Optional.empty()))
                .hasMessageContaining("no tls section");
    }
}
