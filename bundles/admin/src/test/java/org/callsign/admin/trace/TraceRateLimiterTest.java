package org.callsign.admin.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TraceRateLimiterTest {
    /** The start of a spell. */
    private static final long NOW = 250_000 * TraceRateLimiter.SPELL_MILLIS;

    private final TraceRateLimiter traceRateLimiter = new TraceRateLimiter(3);

    private long keptOfTen(long millis) {
        return IntStream.range(0, 10)
                .filter(i -> traceRateLimiter.allows(millis))
                .count();
    }

    @Test
    void eachSpellKeepsItsFirstMessages() {
        assertThat(keptOfTen(NOW)).isEqualTo(3);
        assertThat(keptOfTen(NOW + TraceRateLimiter.SPELL_MILLIS - 1)).isZero();
        assertThat(keptOfTen(NOW + TraceRateLimiter.SPELL_MILLIS)).isEqualTo(3);
    }

    @Test
    void allAreKeptForAWhileAfterAReading() {
        traceRateLimiter.read(NOW);
        assertThat(keptOfTen(NOW + TraceRateLimiter.ATTENTION_MILLIS - 1)).isEqualTo(10);
        assertThat(keptOfTen(NOW + TraceRateLimiter.ATTENTION_MILLIS)).isEqualTo(3);
    }
}
