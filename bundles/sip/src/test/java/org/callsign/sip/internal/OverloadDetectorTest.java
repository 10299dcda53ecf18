package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.TransportLoad;
import org.junit.jupiter.api.Test;

class OverloadDetectorTest {
    private long now;
    private TransportLoad load = TransportLoad.NONE;
    private final OverloadDetector overload = new OverloadDetector(
            (Loop) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Loop.class}, (p, m, a) -> now),
            (Transport) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Transport.class}, (p, m, a) -> load));

    private boolean refusesAt(int millis, int waiting, int delay, int tolerance) {
        now = Duration.ofMillis(millis).toNanos();
        load = new TransportLoad(waiting, Duration.ofMillis(delay), false);
        return overload.cause(tolerance, true).isPresent();
    }

    @Test
    void aBurstOrAPauseIsNoOverload() {
        assertThat(refusesAt(0, 5_000, 250, 1)).isFalse();
        assertThat(refusesAt(1, 199, 5_000, 1)).isFalse();
        assertThat(refusesAt(2, 5_000, 250, 1)).isFalse();
    }

    @Test
    void theThresholdIsLowerUntilASecondAfterTheLastRefusal() {
        assertThat(refusesAt(0, 200, 251, 1)).isTrue();
        assertThat(refusesAt(500, 200, 25, 1)).isFalse();
        assertThat(refusesAt(999, 200, 26, 1)).isTrue();
        assertThat(refusesAt(1_998, 200, 26, 1)).isTrue();
        assertThat(refusesAt(2_998, 200, 250, 1)).isFalse();
    }

    @Test
    void requestsThatWaitForTheDiskCountAgainstChangesButNotAgainstCalls() {
        List<Transport.Responder> waiting = leaveUnanswered(OverloadDetector.MAX_UNANSWERED + 1);

        assertThat(overload.cause(1, false)).contains(OverloadDetector.TOO_MANY_UNANSWERED);
        assertThat(overload.cause(1, true)).isEmpty();

        waiting.get(0).respond(SipResponse.OK);
        assertThat(overload.cause(1, false)).isEmpty();
    }

    @Test
    void aRequestThatIsNeverAnsweredIsForgottenAndALateAnswerCountsForNothing() {
        List<Transport.Responder> forgotten = leaveUnanswered(OverloadDetector.MAX_UNANSWERED + 1);
        now = Duration.ofSeconds(63).toNanos();
        assertThat(overload.cause(1, false)).isPresent();
        now = Duration.ofSeconds(64).toNanos();
        assertThat(overload.cause(1, false)).isEmpty();

        leaveUnanswered(OverloadDetector.MAX_UNANSWERED + 1);
        forgotten.forEach(late -> late.respond(SipResponse.OK));
        assertThat(overload.cause(1, false)).isPresent();
    }

    private List<Transport.Responder> leaveUnanswered(int count) {
        return Stream.generate(() -> overload.untilAnswered(response -> {}))
                .limit(count)
                .toList();
    }

    @Test
    void theThresholdForPeersIsNotLowered() {
        assertThat(refusesAt(0, 400, 501, 2)).isTrue();
        assertThat(refusesAt(1, 400, 500, 2)).isFalse();
    }
}
