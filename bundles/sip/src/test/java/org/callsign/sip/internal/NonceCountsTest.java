package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NonceCountsTest {
    private final NonceCounts counts = new NonceCounts(2);

    private boolean serves(long serial, long count) {
        return counts.isFirstUse(serial, count, Instant.MAX, Instant.EPOCH);
    }

    @Test
    void eachCountIsAcceptedOnceInAnyOrderUnlessItIsFarBehind() {
        assertThat(Stream.of(2, 1, 2, 1, 66, 3, 3, 2).map(count -> serves(1, count)))
                .containsExactly(true, true, false, false, true, true, false, false);
    }

    @Test
    void anEvictedNonceIsNoLongerAccepted() {
        assertThat(Stream.of(1, 2, 3).map(serial -> serves(serial, 1))).containsOnly(true);

        assertThat(List.of(serves(1, 1), serves(1, 2), serves(2, 1), serves(2, 2)))
                .containsExactly(false, false, false, true);
    }
}
