package org.callsign.testkit;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.policy.FloorPriority;

/** Builds a {@link FloorPriority}. */
public final class FloorPriorityBuilder extends RequestBuilder<FloorPriorityBuilder> {
    private final CallType type;
    private final UserId user;
    private Optional<GroupId> group = Optional.empty();
    private Optional<AliasId> alias = Optional.empty();
    private Urgency urgency = Urgency.NORMAL;
    private int configured;

    FloorPriorityBuilder(CallType type, String user) {
        this.type = type;
        this.user = UserId.of(user);
    }

    /** Sets {@link FloorPriority#group}. */
    public FloorPriorityBuilder group(String group) {
        this.group = Optional.of(GroupId.of(group));
        return this;
    }

    /** Sets {@link FloorPriority#alias}. */
    public FloorPriorityBuilder alias(String alias) {
        this.alias = Optional.of(AliasId.of(alias));
        return this;
    }

    /** Sets {@link FloorPriority#urgency}. */
    public FloorPriorityBuilder urgency(Urgency urgency) {
        this.urgency = urgency;
        return this;
    }

    /** Sets {@link FloorPriority#configured}. */
    public FloorPriorityBuilder configured(int configured) {
        this.configured = configured;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public FloorPriority build() {
        return new Built(type, group, user, alias, urgency, configured, setting());
    }

    private record Built(
            CallType type,
            Optional<GroupId> group,
            UserId user,
            Optional<AliasId> alias,
            Urgency urgency,
            int configured,
            Setting setting)
            implements FloorPriority, Setting.Holder {}
}
