package org.callsign.admin.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RationTest {
    /** The start of a spell. */
    private static final long NOW = 250_000 * Ration.SPELL_MILLIS;

    private final Ration ration = new Ration(3);

    private long keptOfTen(long millis) {
        return IntStream.range(0, 10).filter(i -> ration.allows(millis)).count();
    }

    @Test
    void eachSpellKeepsItsFirstMessages() {
        assertThat(keptOfTen(NOW)).isEqualTo(3);
        assertThat(keptOfTen(NOW + Ration.SPELL_MILLIS - 1)).isZero();
        assertThat(keptOfTen(NOW + Ration.SPELL_MILLIS)).isEqualTo(3);
    }

    @Test
    void allAreKeptForAWhileAfterAReading() {
        ration.read(NOW);
        assertThat(keptOfTen(NOW + Ration.ATTENTION_MILLIS - 1)).isEqualTo(10);
        assertThat(keptOfTen(NOW + Ration.ATTENTION_MILLIS)).isEqualTo(3);
    }
}
