package org.callsign.testkit;

import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.DynamicData;

/** Builds a {@link DynamicData}. */
public final class DynamicDataBuilder extends RequestBuilder<DynamicDataBuilder> {
    private final GroupId group;
    private final UserId requester;
    private boolean member = true;

    DynamicDataBuilder(String group, String requester) {
        this.group = GroupId.of(group);
        this.requester = UserId.of(requester);
    }

    /** Sets {@link DynamicData#member}. True unless this is called. */
    public DynamicDataBuilder member(boolean member) {
        this.member = member;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public DynamicData build() {
        return new Built(group, requester, member, setting());
    }

    private record Built(GroupId group, UserId requester, boolean member, Setting setting)
            implements DynamicData, Setting.Holder {}
}
