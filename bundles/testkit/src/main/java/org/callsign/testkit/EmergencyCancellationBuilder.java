package org.callsign.testkit;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.EmergencyCancellation;

/** Builds an {@link EmergencyCancellation}. */
public final class EmergencyCancellationBuilder extends RequestBuilder<EmergencyCancellationBuilder> {
    private final GroupId group;
    private final UserId requester;
    private Optional<UserId> initiator = Optional.empty();

    EmergencyCancellationBuilder(String group, String requester) {
        this.group = GroupId.of(group);
        this.requester = UserId.of(requester);
    }

    /** Sets {@link EmergencyCancellation#initiator}. */
    public EmergencyCancellationBuilder initiator(String initiator) {
        this.initiator = Optional.of(UserId.of(initiator));
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public EmergencyCancellation build() {
        return new Built(group, requester, initiator, setting());
    }

    private record Built(GroupId group, UserId requester, Optional<UserId> initiator, Setting setting)
            implements EmergencyCancellation, Setting.Holder {}
}
