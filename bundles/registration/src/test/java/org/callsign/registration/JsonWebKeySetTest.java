package org.callsign.registration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys at an https URL, served on loopback. */
class JsonWebKeySetTest {
    private static final String PASSWORD = "password";
    private static final Instant DAWN = Instant.parse("2030-01-01T00:00:00Z");
    private static SSLContext tls;

    private final SSLSocketFactory usual = HttpsURLConnection.getDefaultSSLSocketFactory();
    private final AtomicInteger fetches = new AtomicInteger();
    private volatile String published;
    private HttpsServer server;
    private JsonWebKeySet keys;

    @BeforeAll
    static void makeCertificate(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("idms.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=idms",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        file.toString(),
                        "-storepass",
                        PASSWORD)
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(store, PASSWORD.toCharArray());
        TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(store);
        tls = SSLContext.getInstance("TLS");
        tls.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
    }

    @BeforeEach
    void serve() throws Exception {
        publish("first");
        server = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        server.createContext("/keys", exchange -> {
            fetches.incrementAndGet();
            byte[] content = published.getBytes(UTF_8);
            exchange.sendResponseHeaders(200, content.length);
            exchange.getResponseBody().write(content);
            exchange.close();
        });
        server.start();
        HttpsURLConnection.setDefaultSSLSocketFactory(tls.getSocketFactory());
        keys = JsonWebKeySet.at("https://127.0.0.1:" + server.getAddress().getPort() + "/keys", Path.of(""));
    }

    @AfterEach
    void stop() {
        HttpsURLConnection.setDefaultSSLSocketFactory(usual);
        server.stop(0);
    }

    private void publish(String id) throws Exception {
        published = new JWKSet(new ECKeyGenerator(Curve.P_256).keyID(id).generate()).toString();
    }

    private Optional<Boolean> knows(String id, int second) {
        return keys.matching(new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(id).build(), DAWN.plusSeconds(second))
                .map(found -> !found.isEmpty());
    }

    @Test
    void anUnknownKeyDrawsAFetchButNotMoreThanOneInTenSeconds() throws Exception {
        assertThat(knows("first", 0)).hasValue(true);
        publish("second");

        assertThat(knows("second", 9)).hasValue(false);
        assertThat(knows("second", 10)).hasValue(true);
        assertThat(knows("third", 11)).hasValue(false);
        assertThat(fetches).hasValue(2);
    }

    @Test
    void aWithdrawnKeyGoesWithinFiveMinutesAndAnOutageTakesNone() throws Exception {
        assertThat(knows("first", 0)).hasValue(true);
        publish("second");
        assertThat(knows("first", 299)).hasValue(true);
        assertThat(knows("first", 300)).hasValue(false);

        published = "<html>maintenance</html>";
        assertThat(knows("second", 900)).hasValue(true);
        assertThat(fetches).hasValue(3);
    }

    @Test
    void aServerWithAnUntrustedCertificateGivesNoKeys() {
        HttpsURLConnection.setDefaultSSLSocketFactory(usual);

        assertThat(knows("first", 0)).isEmpty();
        assertThat(fetches).hasValue(0);
    }
}
