package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sip.SipException;
import org.callsign.sip.net.Entrance;
import org.callsign.sip.net.Hosts;
import org.callsign.sip.net.Limits;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.net.Sockets;
import org.callsign.sip.net.Tally;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.Test;

class LargeRequestsTest {
    private static List<Runnable> fill(Stack stack, Duration longest) {
        return Stream.generate(() -> stack.hold(Integer.MAX_VALUE, longest))
                .limit(Runtime.getRuntime().maxMemory() / Integer.MAX_VALUE + 1)
                .toList();
    }

    @Test
    void theyCountTowardTheHeapOfTransactionsUntilAnsweredOrOld() throws SipException {
        Tally tally = new Tally(fault -> {});
        Entrance entrance = new Entrance(Limits.DEFAULT, tally, address -> false, packet -> {});
        try (Sockets sockets = new Sockets(
                List.of(Endpoint.of("udp:127.0.0.1:0")),
                Optional.empty(),
                entrance,
                new Hosts(MonotonicClock.SYSTEM))) {
            Stack stack = Stack.create(sockets, tally);
            try {
                List<Runnable> releases = fill(stack, Duration.ofHours(1));
                assertThat(stack.isCrowded()).isTrue();
                releases.forEach(Runnable::run);
                assertThat(stack.isCrowded()).isFalse();

                fill(stack, Duration.ZERO);
                await().until(() -> !stack.isCrowded());
            } finally {
                stack.stop();
            }
        }
    }
}
