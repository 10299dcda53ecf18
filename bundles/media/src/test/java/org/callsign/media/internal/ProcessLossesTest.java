package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProcessLossesTest {
    private long minutes;
    private final ProcessLosses losses =
            new ProcessLosses(() -> Duration.ofMinutes(minutes).toNanos());

    private boolean tooManyAfterOneAt(int minute) {
        minutes = minute;
        losses.add();
        return losses.tooMany();
    }

    @Test
    void aLossCountsForTenMinutes() {
        assertThat(tooManyAfterOneAt(0)).isFalse();
        assertThat(tooManyAfterOneAt(5)).isFalse();
        assertThat(tooManyAfterOneAt(10)).isFalse();
        assertThat(tooManyAfterOneAt(14)).isTrue();
        minutes = 15;
        assertThat(losses.tooMany()).isFalse();
    }
}
