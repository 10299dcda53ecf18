package org.callsign.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.callsign.api.UserId;
import org.junit.jupiter.api.Test;

class RepeatedUserFilterTest {
    private static final UserId BEN = UserId.of("sip:ben@example.org");
    private static final Set<UserId> WITH_BEN = Set.of(BEN);
    private static final long SECOND = 1_000_000_000;

    private final RepeatedUserFilter filter = new RepeatedUserFilter();

    @Test
    void aUserWhomThePeerListedFirstIsItsOwn() {
        filter.reported(WITH_BEN, Set.of(), 0);
        filter.reported(WITH_BEN, WITH_BEN, SECOND);

        assertThat(filter.isRepeated(BEN)).isFalse();
    }

    @Test
    void aUserWhoIsListedAgainLongAfterLeavingHasJoinedAtThePeer() {
        filter.reported(WITH_BEN, WITH_BEN, 0);
        filter.review(Set.of(), 100 * SECOND);

        filter.reported(WITH_BEN, Set.of(), 131 * SECOND);
        assertThat(filter.isRepeated(BEN)).isTrue();
        filter.reported(WITH_BEN, Set.of(), 132 * SECOND);
        assertThat(filter.isRepeated(BEN)).isFalse();
    }
}
