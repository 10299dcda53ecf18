package org.callsign.testkit;

import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.RosterSubscription;

/** Builds a {@link RosterSubscription}. */
public final class RosterSubscriptionBuilder extends RequestBuilder<RosterSubscriptionBuilder> {
    private final GroupId group;
    private final UserId requester;

    RosterSubscriptionBuilder(String group, String requester) {
        this.group = GroupId.of(group);
        this.requester = UserId.of(requester);
    }

    /** The request, which later calls to this builder do not change. */
    public RosterSubscription build() {
        return new Built(group, requester, setting());
    }

    private record Built(GroupId group, UserId requester, Setting setting)
            implements RosterSubscription, Setting.Holder {}
}
