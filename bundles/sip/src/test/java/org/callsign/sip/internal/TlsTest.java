package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.sip.internal.Far.request;
import static org.callsign.sip.internal.Rig.soon;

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
import org.callsign.sip.Flow;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.sip.SipCounters;
import org.callsign.sip.jain.JainTransport;
import org.callsign.sip.net.Limits;
import org.callsign.sip.net.Tls;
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

    private static Rig server(TlsFiles files) {
        return new Rig(Limits.DEFAULT, Optional.of(new Tls(files)), "tls:127.0.0.1:0", "tcp:127.0.0.1:0");
    }

    private static Flow to(Rig server) {
        return Flow.to(Endpoint.of("tls:localhost:" + server.port(0)));
    }

    private static Far client(Rig server, String protocol) throws Exception {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, new javax.net.ssl.TrustManager[] {authority.toTrustManager()}, null);
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket("127.0.0.1", server.port(0));
        socket.setEnabledProtocols(new String[] {protocol});
        return new Far(socket);
    }

    @Test
    void aClientNeedsNoCertificateButItNeedsTls13() throws Exception {
        try (Rig rig = server(localhost);
                Far client = client(rig, "TLSv1.3");
                Far old = client(rig, "TLSv1.2")) {
            client.ask(request("REGISTER", DigestTest.answer(client.ask(request("REGISTER")), "secret", 1)));
            CompletableFuture<Response> answer = rig.message(rig.next().returnFlow());
            client.accept();

            assertThat(answer.join().status()).isEqualTo(200);
            assertThatThrownBy(() -> old.send(request("OPTIONS"))).isInstanceOf(SSLException.class);
            soon(() -> rig.transport.count(SipCounters.Cause.HANDSHAKE) == 1);
        }
    }

    @Test
    void aPeerIsBelievedOnlyWithATrustedCertificateForItsName() throws Exception {
        try (Rig rig = server(localhost);
                Rig peer = server(localhost);
                Rig misnamed = server(files("other.invalid", authority));
                Far anonymous = client(rig, "TLSv1.3");
                Far plain = rig.tcp("127.0.0.1")) {
            rig.peer(to(peer).toString());
            soon(() -> peer.message(to(rig)).join().success());
            assertThat(rig.next().sender()).isInstanceOf(Sender.Server.class);

            assertThat(misnamed.message(to(rig)).join().status()).isEqualTo(403);
            for (Far impostor : List.of(anonymous, plain)) {
                String claim = request("MESSAGE", "P-Asserted-Identity: <sip:participating@b.org>");
                assertThat(impostor.ask(claim)).startsWith("SIP/2.0 401");
                impostor.ask(Far.inDialog(request("BYE")));
                assertThat(rig.next().isFrom(to(peer))).isFalse();
            }
        }
    }

    @Test
    void nothingIsSentToAServerWithAnotherNameOrAnotherAuthority() throws Exception {
        try (Rig rig = server(localhost);
                Rig misnamed = server(files("other.invalid", authority));
                Rig foreign = server(files("localhost", authority()))) {
            assertThat(List.of(misnamed, foreign))
                    .allMatch(other -> rig.message(to(other)).join().status() == 503);
        }
    }

    @Test
    void unfitFilesAreNamed() throws Exception {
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
