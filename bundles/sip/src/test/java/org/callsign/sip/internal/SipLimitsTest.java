package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.sip.internal.ScriptedFarEnd.ANN;
import static org.callsign.sip.internal.ScriptedFarEnd.request;
import static org.callsign.sip.internal.ScriptedFarEnd.withBody;
import static org.callsign.sip.internal.UserAgentFixture.CORE;
import static org.callsign.sip.internal.UserAgentFixture.soon;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.net.TransportLimits;
import org.junit.jupiter.api.Test;

class SipLimitsTest {
    private static final String UNTRUSTED = "127.0.0.1";
    private static final String INFO = "Content-Type: application/vnd.3gpp.mcptt-info+xml";

    @Test
    void aMessageThatIsTooLargeIsRefusedBeforeItsBodyAndTheConnectionGoesOn() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd client = fixture.tcp(UNTRUSTED);
                ScriptedFarEnd core = fixture.tcp(CORE)) {
            String body = "x".repeat(70_000);
            String large = withBody("MESSAGE", body, "Content-Type: text/plain", ANN);

            assertThat(client.ask(large.replace(body, "")))
                    .startsWith("SIP/2.0 513")
                    .contains("more than 65536 bytes");
            client.send(body);
            assertThat(client.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
            assertThat(core.ask(large)).startsWith("SIP/2.0 200");
            assertThat(fixture.transport.count(Cause.TOO_LARGE)).isOne();
            assertThat(fixture.faults()).containsExactly("too_large");
        }
    }

    @Test
    void headersAreLimitedInNumberAndSize() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd udp = fixture.udp(UNTRUSTED);
                ScriptedFarEnd tcp = fixture.tcp(UNTRUSTED)) {
            assertThat(udp.ask(request("OPTIONS", "A: b\r\n".repeat(190) + "A: b")))
                    .startsWith("SIP/2.0 200");
            assertThat(udp.ask(request("OPTIONS", "A: b\r\n".repeat(200) + "A: b")))
                    .startsWith("SIP/2.0 513")
                    .contains("more than 200 headers");
            assertThat(udp.ask(request("OPTIONS", "A: " + "b".repeat(33_000))))
                    .contains("more than 32768 bytes of headers");
            assertThat(tcp.ask(request("OPTIONS", "A: " + "b".repeat(33_000)))).isEmpty();
            assertThat(fixture.transport.count(Cause.TOO_LARGE)).isEqualTo(3);
        }
    }

    @Test
    void whatARegistrationOrADialogWouldKeepIsLimited() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd core = fixture.udp(CORE)) {
            String padding = ": <sip:a.org;x=" + "y".repeat(TransportLimits.KEPT_HEADER_BYTES) + ">";
            for (String kept : List.of("Contact", "Path", "Record-Route")) {
                assertThat(core.ask(request("REGISTER", kept + padding)))
                        .startsWith("SIP/2.0 513")
                        .contains("more than 8192 bytes of identities, contacts and routes");
            }
            assertThat(core.ask(request("REGISTER", "Call-Info" + padding))).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aSourceOverItsRateIsRefusedAndNobodyElseIs() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(new TransportLimits(1, 10, UserAgentFixture.TIMEOUT));
                ScriptedFarEnd hasty = fixture.udp(UNTRUSTED);
                ScriptedFarEnd other = fixture.udp("127.0.0.2");
                ScriptedFarEnd core = fixture.udp(CORE);
                ScriptedFarEnd peer = fixture.udp("127.0.0.8")) {
            List<String> answers = new ArrayList<>();
            for (int i = 0; i < 20; i++) {
                answers.add(hasty.ask(request("OPTIONS")));
            }
            assertThat(answers.subList(0, 5)).allMatch(answer -> answer.startsWith("SIP/2.0 200"));
            assertThat(answers)
                    .anySatisfy(answer ->
                            assertThat(answer).startsWith("SIP/2.0 503").contains("Retry-After", "too many requests"));
            assertThat(other.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
            assertThat(fixture.faults()).containsExactly("rate");
            for (int i = 0; i < 20; i++) {
                assertThat(List.of(core.ask(request("OPTIONS")), peer.ask(request("OPTIONS"))))
                        .allMatch(answer -> answer.startsWith("SIP/2.0 200"));
            }
        }
    }

    @Test
    void connectionsBeyondTheLimitAreClosedUnlessFromAServer() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(new TransportLimits(100, 1, UserAgentFixture.TIMEOUT))) {
            try (ScriptedFarEnd first = fixture.tcp(UNTRUSTED)) {
                assertThat(first.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
                try (ScriptedFarEnd second = fixture.tcp(UNTRUSTED);
                        ScriptedFarEnd core = fixture.tcp(CORE)) {
                    assertThat(second.read()).isEmpty();
                    assertThat(fixture.transport.count(Cause.CONNECTIONS)).isOne();
                    soon(() -> fixture.faults().contains("connections"));
                    assertThat(core.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
                }
            }
            soon(() -> fixture.transport.connections() == 0);
            try (ScriptedFarEnd later = fixture.tcp(UNTRUSTED)) {
                assertThat(later.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
            }
        }
    }

    @Test
    void silentAndSlowConnectionsAreClosedButOneThatIsMerelyIdleStays() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(new TransportLimits(100, 10, Duration.ofSeconds(2)));
                ScriptedFarEnd warm = fixture.udp(UNTRUSTED)) {
            String credentials = DigestAuthenticatorTest.answer(warm.ask(request("REGISTER")), "secret", 1);
            assertThat(warm.ask(request("REGISTER", credentials))).startsWith("SIP/2.0 200");
            String next = DigestAuthenticatorTest.answer(warm.ask(request("REGISTER")), "secret", 1);
            try (ScriptedFarEnd slow = fixture.tcp(CORE)) {
                slow.ask(request("OPTIONS"));
                try (ScriptedFarEnd registered = fixture.tcp(UNTRUSTED);
                        ScriptedFarEnd silent = fixture.tcp(UNTRUSTED)) {
                    slow.send(request("OPTIONS").substring(0, 50));
                    assertThat(registered.ask(request("REGISTER", next))).startsWith("SIP/2.0 200");

                    assertThat(silent.read()).isEmpty();
                    assertThat(slow.read()).isEmpty();
                    assertThat(registered.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
                    assertThat(fixture.transport.count(Cause.SLOW)).isEqualTo(2);
                }
            }
        }
    }

    @Test
    void aClientThatDoesNotReadIsCutOffAndHoldsUpNobody() throws IOException {
        try (UserAgentFixture fixture =
                        new UserAgentFixture(new TransportLimits(100_000, 10, UserAgentFixture.TIMEOUT));
                ScriptedFarEnd deaf = fixture.tcp(UNTRUSTED);
                ScriptedFarEnd other = fixture.tcp(UNTRUSTED)) {
            // Each answer repeats its request's long Via.
            String wordy = request("OPTIONS").replace(";rport", ";x=" + "y".repeat(30_000));
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 2000; i++) {
                            deaf.send(wordy);
                            assertThat(other.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
                        }
                    })
                    .isInstanceOf(java.net.SocketException.class);
            assertThat(fixture.transport.count(Cause.SLOW)).isOne();
            assertThat(fixture.faults()).containsExactly("slow_reader");
        }
    }

    @Test
    void anUnauthenticatedRequestLeavesNoStateAndItsBodyIsNotRead() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd untrusted = fixture.udp(UNTRUSTED)) {
            for (String method : List.of("INVITE", "REGISTER", "MESSAGE", "PUBLISH", "SUBSCRIBE")) {
                assertThat(untrusted.ask(withBody(method, "<broken", INFO, "Event: presence", ANN)))
                        .startsWith("SIP/2.0 401");
            }
            assertThat(fixture.handled).isEmpty();
            for (String method : List.of("INVITE", "BYE", "CANCEL")) {
                assertThat(untrusted.ask(ScriptedFarEnd.inDialog(request(method))))
                        .startsWith("SIP/2.0 481");
            }

            assertThat(fixture.transport.transactions()).isZero();
            assertThat(fixture.loop.call(fixture.engine::timerCount)).isZero();
            assertThat(fixture.transport.count(Cause.UNAUTHENTICATED)).isEqualTo(5);
        }
    }

    @Test
    void nothingGoesToAnAddressThatAMessageMerelyNames() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd core = fixture.udp(CORE);
                ScriptedFarEnd untrusted = fixture.udp(UNTRUSTED);
                java.nio.channels.DatagramChannel third =
                        java.nio.channels.DatagramChannel.open().bind(new InetSocketAddress("127.0.0.3", 0))) {
            int port = third.socket().getLocalPort();
            for (ScriptedFarEnd sender : List.of(untrusted, core)) {
                String lure = request("INVITE", ANN)
                        .replace("phone.invalid:9", "127.0.0.3:" + port)
                        .replace(";rport", ";maddr=127.0.0.3;received=127.0.0.3;rport=" + port);
                assertThat(sender.ask(lure)).doesNotContain("received=127.0.0.3");
            }
            third.configureBlocking(false);
            assertThat(third.receive(ByteBuffer.allocate(1))).isNull();
        }
    }

    @Test
    void underOverloadARetransmissionOfAnAcceptedRequestGetsItsFirstResponse() throws Exception {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd repeating = fixture.udp(CORE);
                ScriptedFarEnd core = fixture.tcp(CORE)) {
            String accepted = request("REGISTER");
            String answer = repeating.ask(accepted);
            CompletableFuture<Void> release = new CompletableFuture<>();
            fixture.loop.execute(release::join);
            for (int i = 0; i < OverloadDetector.QUEUE_THRESHOLD; i++) {
                core.send(ScriptedFarEnd.inDialog(request("INFO")));
            }
            core.ask(request("OPTIONS"));
            fixture.ahead = Duration.ofSeconds(1);

            assertThat(repeating.ask(request("REGISTER"))).startsWith("SIP/2.0 503");
            assertThat(repeating.ask(accepted)).startsWith("SIP/2.0 200").isEqualTo(answer);
            release.complete(null);
        }
    }

    @Test
    void underOverloadNewWorkIsRefusedButEmergenciesAndDialogsPassAndAllThatWasAcceptedEnds() throws Exception {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd core = fixture.tcp(CORE)) {
            CompletableFuture<Void> release = new CompletableFuture<>();
            fixture.loop.execute(release::join);
            for (int i = 0; i < OverloadDetector.QUEUE_THRESHOLD; i++) {
                core.send(
                        i < OverloadDetector.QUEUE_THRESHOLD / 2
                                ? request("REGISTER")
                                : ScriptedFarEnd.inDialog(request("INFO")));
                core.ask(request("OPTIONS"));
            }
            fixture.ahead = Duration.ofSeconds(1);

            String info = "<mcpttinfo><mcptt-Params><emergency-ind>%s</emergency-ind></mcptt-Params></mcpttinfo>";
            String shed = withBody("PUBLISH", "<never read", INFO, "Event: presence", ANN);
            String refusal = core.ask(shed);
            assertThat(List.of(refusal, core.ask(withBody("INVITE", info.formatted(false), INFO, ANN))))
                    .allSatisfy(answer ->
                            assertThat(answer).startsWith("SIP/2.0 503").containsPattern("Retry-After: [1-5]"));
            core.send(withBody("INVITE", info.formatted(true), INFO, ANN));
            core.send(withBody("MESSAGE", info.replace("emergency", "alert").formatted(true), INFO, ANN));
            core.send(ScriptedFarEnd.inDialog(request("BYE")));
            assertThat(core.ask(request("OPTIONS"))).startsWith("SIP/2.0 200");
            release.complete(null);

            soon(() -> fixture.handled.size() == OverloadDetector.QUEUE_THRESHOLD + 3);
            assertThat(fixture.handled.stream()
                            .skip(OverloadDetector.QUEUE_THRESHOLD)
                            .map(one -> one.request().method()))
                    .containsExactly("INVITE", "MESSAGE", "BYE");
            assertThat(fixture.transport.count(Cause.OVERLOAD)).isEqualTo(2);
            assertThat(core.ask(request("REGISTER"))).startsWith("SIP/2.0 200");
            assertThat(core.ask(shed)).as("a late copy of a refused request").isEqualTo(refusal);
        }
    }
}
