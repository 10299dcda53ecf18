package org.callsign.testkit;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationLimit;

/** Builds an {@link AffiliationLimit}. */
public final class AffiliationLimitBuilder extends RequestBuilder<AffiliationLimitBuilder> {
    private final UserId user;
    private final int limit;
    private List<GroupId> candidates = List.of();
    private List<GroupId> affiliated = List.of();
    private boolean emergency;

    AffiliationLimitBuilder(String user, int limit) {
        this.user = UserId.of(user);
        this.limit = limit;
    }

    /** Sets {@link AffiliationLimit#candidates}. */
    public AffiliationLimitBuilder candidates(String... candidates) {
        this.candidates = Stream.of(candidates).map(GroupId::of).toList();
        return this;
    }

    /** Sets {@link AffiliationLimit#affiliated}. */
    public AffiliationLimitBuilder affiliated(String... affiliated) {
        this.affiliated = Stream.of(affiliated).map(GroupId::of).toList();
        return this;
    }

    /** Sets {@link AffiliationLimit#emergency}. */
    public AffiliationLimitBuilder emergency(boolean emergency) {
        this.emergency = emergency;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public AffiliationLimit build() {
        return new Built(user, candidates, affiliated, limit, emergency, setting());
    }

    private record Built(
            UserId user,
            List<GroupId> candidates,
            List<GroupId> affiliated,
            int limit,
            boolean emergency,
            Setting setting)
            implements AffiliationLimit, Setting.Holder {}
}
