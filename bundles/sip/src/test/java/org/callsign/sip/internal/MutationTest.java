package org.callsign.sip.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.ScriptedFarEnd.ANN;
import static org.callsign.sip.internal.ScriptedFarEnd.request;
import static org.callsign.sip.internal.UserAgentFixture.CORE;
import static org.callsign.sip.internal.UserAgentFixture.soon;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.net.TransportLimits;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Valid messages, mutated at random from a seed. {@code -Dmutations} and {@code -Dseed} give a longer or another run.
 */
class MutationTest {
    private static final int COUNT = Integer.getInteger("mutations", 600);
    private static final List<String> PIECES = List.of(
            "\r\n",
            "\n",
            "\r",
            " ",
            "\t",
            "\0",
            ";",
            ":",
            ",",
            "<",
            ">",
            "\"",
            "\\",
            "%",
            "@",
            "[",
            "]",
            "=",
            "/",
            "-1",
            "99999999999999999999",
            "ü",
            "(".repeat(3000),
            ";tag=c.1",
            "\r\nRoute: <",
            "\r\nVia: SIP/2.0/UDP [::",
            "\r\nl: 7",
            "\r\nRequire: x");
    private static final String BODY = """
            --b\r
            Content-Type: application/vnd.3gpp.mcptt-info+xml\r
            \r
            <mcpttinfo><mcptt-Params><session-type>chat</session-type></mcptt-Params></mcpttinfo>\r
            --b--\r
            """;

    private final Random random = new Random(Long.getLong("seed", 7));

    private final List<ScriptedFarEnd> sockets = new ArrayList<>();

    @AfterEach
    void close() throws IOException {
        for (ScriptedFarEnd socket : sockets) {
            socket.close();
        }
    }

    private byte[] mutant() {
        String valid = switch (random.nextInt(7)) {
            case 0 -> request("REGISTER", "Expires: 60", "Route: <sip:edge.invalid;lr>");
            case 1 -> ScriptedFarEnd.withBody("INVITE", BODY, "Content-Type: multipart/mixed;boundary=b", ANN);
            case 2 ->
                request("SUBSCRIBE", "Event: presence", DigestAuthenticatorTest.answer("nonce=\"1.2.3\"", "secret", 1));
            case 3 ->
                ScriptedFarEnd.inDialog(request("NOTIFY", "Event: presence", "Subscription-State: active;expires=9"));
            case 4 -> request("CANCEL");
            case 5 -> ScriptedFarEnd.inDialog(request("PRACK", "RAck: 1 1 INVITE"));
            default -> request("BYE").replaceFirst(".*", "SIP/2.0 200 OK");
        };
        StringBuilder text = new StringBuilder(valid);
        for (int edits = 1 + random.nextInt(3); edits > 0 && text.length() > 2; edits--) {
            int at = 1 + random.nextInt(text.length() - 1);
            int end = Math.min(text.length(), at + 1 + random.nextInt(20));
            switch (random.nextInt(8)) {
                case 0 -> text.setLength(at);
                case 1, 2 -> text.delete(at, end);
                case 3 -> text.setCharAt(at, (char) random.nextInt(256));
                case 4 -> text.insert(at, text.substring(at, end));
                default -> text.insert(at, PIECES.get(random.nextInt(PIECES.size())));
            }
        }
        return text.toString().getBytes(random.nextBoolean() ? UTF_8 : java.nio.charset.StandardCharsets.ISO_8859_1);
    }

    /** Without it, a core would be answered at a port that is not the test's. */
    private static boolean asksForRport(byte[] message) {
        return new String(message, UTF_8).matches("(?s)[^\n]*\nVia: [^\r\n,\"<]*;rport\r\n[^ \t].*");
    }

    private static long counted(UserAgentFixture fixture) {
        return Stream.of(Cause.values()).mapToLong(fixture.transport::count).sum();
    }

    /** The answer to this goes through every queue, so all that came before it has been dealt with. */
    private static int answersBeforeAMarker(ScriptedFarEnd far) throws IOException {
        String marker = ScriptedFarEnd.inDialog(request("BYE")).replace("tag=1", "tag=marker");
        far.send(marker);
        int answers = 0;
        while (!far.read().contains("tag=marker")) {
            answers++;
        }
        return answers;
    }

    @Test
    void everyDatagramIsAnsweredOrCounted() throws IOException {
        try (UserAgentFixture fixture =
                new UserAgentFixture(new TransportLimits(1_000_000, 10, UserAgentFixture.TIMEOUT))) {
            for (int i = 0; i < COUNT; i++) {
                byte[] mutant = mutant();
                // Each has a socket of its own, so that a repeated response is not taken for an answer.
                ScriptedFarEnd far = fixture.udp(i % 3 == 0 || !asksForRport(mutant) ? "127.0.0.1" : CORE);
                sockets.add(far);
                long before = counted(fixture);
                far.send(mutant);
                assertThat(answersBeforeAMarker(far) + counted(fixture) - before)
                        .as(() -> new String(mutant, UTF_8))
                        .isPositive();
            }
            fixture.ahead = Duration.ofMinutes(1);
            soon(() -> fixture.loop.call(fixture.engine::timerCount) == 0);
        }
    }

    @Test
    void noStreamLeavesAConnectionBehindOrStopsTheService() throws IOException {
        try (UserAgentFixture fixture =
                        new UserAgentFixture(new TransportLimits(1_000_000, 10_000, UserAgentFixture.TIMEOUT));
                ScriptedFarEnd steady = fixture.tcp(CORE)) {
            for (int i = 0; i < COUNT / 5; i++) {
                try (ScriptedFarEnd far = fixture.tcp("127.0.0.1")) {
                    far.send(new String(mutant(), UTF_8) + new String(mutant(), UTF_8));
                }
                assertThat(steady.ask(request("REGISTER"))).startsWith("SIP/2.0 200");
            }
            soon(() -> fixture.transport.connections() == 1);
        }
    }
}
