package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class MediaProcessLossesTest {
    private long minutes;
    private final MediaProcessLosses losses =
            new MediaProcessLosses(() -> Duration.ofMinutes(minutes).toNanos());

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
