package org.callsign.testkit;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationAccess;

/** Builds an {@link AffiliationAccess}. */
public final class AffiliationAccessBuilder extends RequestBuilder<AffiliationAccessBuilder> {
    private final AffiliationAccess.Action action;
    private final UserId requester;
    private final UserId user;
    private List<GroupId> groups = List.of();

    AffiliationAccessBuilder(AffiliationAccess.Action action, String requester, String user) {
        this.action = action;
        this.requester = UserId.of(requester);
        this.user = UserId.of(user);
    }

    /** Sets {@link AffiliationAccess#groups}. */
    public AffiliationAccessBuilder groups(String... groups) {
        this.groups = Stream.of(groups).map(GroupId::of).toList();
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public AffiliationAccess build() {
        return new Built(action, requester, user, groups, setting());
    }

    private record Built(
            AffiliationAccess.Action action, UserId requester, UserId user, List<GroupId> groups, Setting setting)
            implements AffiliationAccess, Setting.Holder {}
}
