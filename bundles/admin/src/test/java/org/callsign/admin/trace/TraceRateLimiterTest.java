package org.callsign.admin.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TraceRateLimiterTest {
    /** The start of a window. */
    private static final long NOW = 250_000 * TraceRateLimiter.WINDOW_MILLIS;

    private final TraceRateLimiter rateLimiter = new TraceRateLimiter(3);

    private long keptOfTen(long millis) {
        return IntStream.range(0, 10).filter(i -> rateLimiter.allows(millis)).count();
    }

    @Test
    void eachWindowKeepsItsFirstMessages() {
        assertThat(keptOfTen(NOW)).isEqualTo(3);
        assertThat(keptOfTen(NOW + TraceRateLimiter.WINDOW_MILLIS - 1)).isZero();
        assertThat(keptOfTen(NOW + TraceRateLimiter.WINDOW_MILLIS)).isEqualTo(3);
    }

    @Test
    void allAreKeptForAWhileAfterAReading() {
        rateLimiter.read(NOW);
        assertThat(keptOfTen(NOW + TraceRateLimiter.UNLIMITED_AFTER_READ_MILLIS - 1))
                .isEqualTo(10);
        assertThat(keptOfTen(NOW + TraceRateLimiter.UNLIMITED_AFTER_READ_MILLIS))
                .isEqualTo(3);
    }
}
