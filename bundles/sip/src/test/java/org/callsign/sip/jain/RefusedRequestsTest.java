package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import java.util.stream.LongStream;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

class RefusedRequestsTest {
    private static final SipResponse BUSY = SipResponse.unavailable("busy");

    private long nanos;
    private final RefusedRequests refused = new RefusedRequests(() -> nanos);

    @Test
    void aRefusalIsRememberedForTimerFAndThenForgotten() {
        nanos = Duration.ofSeconds(31).toNanos();
        refused.add(0, BUSY);
        refused.add(256, SipResponse.of(503));
        nanos += Duration.ofSeconds(32).toNanos();
        assertThat(refused.of(0)).hasValue(BUSY);
        assertThat(refused.of(256)).hasValue(SipResponse.of(503));
        assertThat(refused.of(512)).isEmpty();

        nanos += Duration.ofSeconds(32).toNanos();
        assertThat(refused.of(0)).isEmpty();
    }

    @Test
    void theOldestMakeRoom() {
        long[] keys = new Random(1).longs(2L * RefusedRequests.REMEMBERED + 1).toArray();
        LongStream.of(keys).forEach(key -> refused.add(key, BUSY));

        assertThat(LongStream.of(keys)
                        .limit(RefusedRequests.REMEMBERED)
                        .noneMatch(key -> refused.of(key).isPresent()))
                .isTrue();
        assertThat(LongStream.of(keys)
                        .skip(RefusedRequests.REMEMBERED)
                        .allMatch(key -> refused.of(key).isPresent()))
                .isTrue();
    }
}
