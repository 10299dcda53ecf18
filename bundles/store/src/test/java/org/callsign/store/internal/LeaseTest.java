package org.callsign.store.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.callsign.store.internal.LeaseTable.Renewal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LeaseTest {
    private long now = Long.MAX_VALUE - 1_000_000_000L; // the clock may wrap

    private Lease lease(String whenLost) {
        return new Lease(
                1, now, StoreSettings.of(Map.of("home", ".", "lease", "3000", "when-lost", whenLost)), () -> now);
    }

    private void pass(long millis) {
        now += Duration.ofMillis(millis).toNanos();
    }

    @Test
    void endsBeforeTheDatabaseWouldLetAnotherNodeStart() {
        Lease lease = lease("fence");
        long askedAt = now;
        pass(2000);
        lease.renewalAnswered(askedAt, Renewal.ALONE);
        assertThat(lease.inCharge()).isTrue();
        pass(900);
        assertThat(lease.inCharge()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "auto,  ALONE,        true",
        "auto,  WITH_STANDBY, false",
        "serve, ALONE,        true",
        "serve, WITH_STANDBY, true",
        "fence, ALONE,        false",
        "fence, WITH_STANDBY, false"
    })
    void servesOrFencesWhenTheDatabaseIsLost(String whenLost, Renewal last, boolean serves) {
        Lease lease = lease(whenLost);
        lease.renewalAnswered(now, last);
        for (int second = 1; second <= 10; second++) {
            pass(1000);
            lease.renewalFailed();
            assertThat(lease.inCharge()).isEqualTo(serves || second < 3);
        }
        assertThat(lease.ended()).isEqualTo(!serves);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "serve", "fence"})
    void aFrozenNodeSendsNothingUntilItHasAskedTheDatabaseAgain(String whenLost) {
        Lease lease = lease(whenLost);
        long askedBeforeTheFreeze = now;
        pass(5000);
        assertThat(lease.inCharge()).isFalse();
        lease.renewalAnswered(askedBeforeTheFreeze, Renewal.ALONE);
        assertThat(lease.inCharge()).isFalse();
        lease.renewalFailed();
        assertThat(lease.inCharge()).isFalse();
        lease.renewalAnswered(now, Renewal.LOST);
        assertThat(lease.ended()).isTrue();
    }

    @Test
    void aFrozenNodeThatNobodyReplacedGoesOn() {
        Lease lease = lease("fence");
        pass(5000);
        lease.renewalAnswered(now, Renewal.ALONE);
        assertThat(lease.inCharge()).isTrue();
    }
}
