package org.callsign.itest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.UUID;
import org.callsign.api.UserId;
import org.callsign.kernel.Loop;
import org.callsign.ports.registration.Registrations;
import org.junit.Test;

/** Access tokens in the container, signed here without the library that checks them. */
public class TokensIT extends FelixTestBase {
    private static final UserId BEN = UserId.of("sip:ben@example.org");

    @Test
    public void anEditToTheSiteMakesTokensNecessary() throws Exception {
        KeyPair keys = KeyPairGenerator.getInstance("RSA").generateKeyPair();
        String modulus = base64(((RSAPublicKey) keys.getPublic()).getModulus().toByteArray());
        Files.writeString(
                home().path().resolve("keys.json"),
                "{\"keys\": [{\"kty\": \"RSA\", \"e\": \"AQAB\", \"n\": \"" + modulus + "\"}]}");
        assertThat(register("unread")).startsWith("SIP/2.0 200");
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().equals("callsign-tokens"));

        home().writeSite(TestHome.SERVER + "tokens: {jwks: keys.json}\n" + TestHome.EXAMPLE);

        await().atMost(PATIENCE)
                .ignoreExceptions()
                .until(() -> register("forged").contains("\"101 "));
        assertThat(register(token(keys))).startsWith("SIP/2.0 200");
        Registrations registrations = service(Registrations.class);
        assertThat(service(Loop.class).call(() -> registrations.of(BEN))).hasSize(1);
    }

    private static String token(KeyPair keys) throws GeneralSecurityException {
        String claims = """
                {"mcptt_id": "%s", "exp": %d, "scope": "3gpp:mc:ptt_service", "client_id": "patrol"}
                """.formatted(BEN, Instant.now().getEpochSecond() + 3600);
        String signed = base64("{\"alg\": \"RS256\"}".getBytes(UTF_8)) + "." + base64(claims.getBytes(UTF_8));
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initSign(keys.getPrivate());
        signature.update(signed.getBytes(UTF_8));
        return signed + "." + base64(signature.sign());
    }

    private static String base64(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    /** The response to a REGISTER from Ann's radio. */
    private String register(String token) throws IOException {
        byte[] request =
                """
                REGISTER sip:example.org SIP/2.0
                Via: SIP/2.0/UDP 127.0.0.1;rport;branch=z9hG4bK%1$s
                Max-Forwards: 70
                From: <sip:ann@example.org>;tag=1
                To: <sip:ann@example.org>
                Call-ID: %1$s
                CSeq: 1 REGISTER
                Contact: <sip:ann@127.0.0.1>
                Content-Type: application/vnd.3gpp.mcptt-info+xml

                <mcpttinfo><mcptt-Params><mcptt-access-token>%2$s</mcptt-access-token></mcptt-Params></mcpttinfo>
                """.formatted(UUID.randomUUID(), token).replace("\n", "\r\n").getBytes(UTF_8);
        try (DatagramSocket socket = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0))) {
            socket.setSoTimeout((int) PATIENCE.toMillis() / 3);
            socket.send(new DatagramPacket(
                    request, request.length, new InetSocketAddress("127.0.0.1", home().port("sip"))));
            DatagramPacket response = new DatagramPacket(new byte[4096], 4096);
            socket.receive(response);
            return new String(response.getData(), 0, response.getLength(), UTF_8);
        }
    }
}
