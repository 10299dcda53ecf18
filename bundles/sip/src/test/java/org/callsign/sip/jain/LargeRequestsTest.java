package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sip.SipException;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.HostResolver;
import org.callsign.sip.net.IngressLimiter;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.net.RejectionCounters;
import org.callsign.sip.net.SipSockets;
import org.callsign.sip.net.TransportLimits;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LargeRequestsTest {
    private final RejectionCounters rejections = new RejectionCounters(fault -> {});
    private final SipSockets sockets = new SipSockets(
            List.of(Endpoint.of("udp:127.0.0.1:0")),
            Optional.empty(),
            new IngressLimiter(TransportLimits.DEFAULT, rejections, address -> false, packet -> {}),
            new HostResolver(MonotonicClock.SYSTEM));
    private final JainStack stack;

    LargeRequestsTest() throws SipException {
        stack = JainStack.create(sockets, rejections);
    }

    private static List<Runnable> fill(JainStack stack, Duration longest) {
        return Stream.generate(() -> stack.reserveMemory(Integer.MAX_VALUE, longest))
                .limit(Runtime.getRuntime().maxMemory() / Integer.MAX_VALUE + 1)
                .toList();
    }

    @AfterEach
    void close() {
        stack.stop();
        sockets.close();
    }

    @Test
    void largeRequestsCountTowardTransactionMemoryUntilAnsweredOrExpired() {
        List<Runnable> releases = fill(stack, Duration.ofHours(1));
        assertThat(stack.isOverMemoryBudget()).isTrue();
        releases.forEach(Runnable::run);
        assertThat(stack.isOverMemoryBudget()).isFalse();

        fill(stack, Duration.ZERO);
        await().until(() -> !stack.isOverMemoryBudget());
    }

    @ParameterizedTest(name = "{0}, Via of {1} bytes, body of {2}: {3}")
    @CsvSource({"404, 1, 20000, false", "200, 1, 20000, true", "404, 20000, 1, true"})
    void anAnsweredInviteCountsOnlyWithWhatIsKeptOfIt(int status, int via, int body, boolean kept) throws Exception {
        String text = "INVITE sip:nobody@a.org SIP/2.0\r\nVia: SIP/2.0/UDP phone.invalid;branch=z9hG4bK1\r\n"
                + "Via: SIP/2.0/UDP first.invalid;branch=" + "x".repeat(via) + "\r\n"
                + "From: <sip:ann@a.org>;tag=1\r\nTo: <sip:nobody@a.org>\r\nCall-ID: large\r\nCSeq: 1 INVITE\r\n\r\n"
                + "x".repeat(body);
        PlainRequest message = (PlainRequest)
                new JainMessageParser().parseSIPMessage(text.getBytes(StandardCharsets.UTF_8), true, false, null);
        try (DatagramSocket client = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"))) {
            try (BoundedQueueThread sender = new BoundedQueueThread("sender")) {
                SipFlow flow = SipFlow.to(Endpoint.of("udp:127.0.0.1:" + client.getLocalPort()));
                NewRequest invite = new NewRequest(message, flow, stack, sender, rejections);
                Transport.Responder responder = invite.accept();
                assertThat(stack.heapOfServerTransactions()).isGreaterThan(20_000);

                responder.respond(Transport.inReplyTo(invite.head(), SipResponse.of(status), "ours"));
            }

            assertThat(stack.heapOfServerTransactions() > 20_000).isEqualTo(kept);
        }
    }
}
