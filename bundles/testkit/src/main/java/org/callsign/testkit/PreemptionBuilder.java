package org.callsign.testkit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.policy.Preemption;

/** Builds a {@link Preemption}. */
public final class PreemptionBuilder extends RequestBuilder<PreemptionBuilder> {
    private final GroupId group;
    private final UserId user;
    private Urgency urgency = Urgency.NORMAL;
    private List<UserId> participants = List.of();
    private final Map<UserId, Integer> priorities = new HashMap<>();

    PreemptionBuilder(String group, String user) {
        this.group = GroupId.of(group);
        this.user = UserId.of(user);
    }

    /** Sets {@link Preemption#urgency}. */
    public PreemptionBuilder urgency(Urgency urgency) {
        this.urgency = urgency;
        return this;
    }

    /** Sets {@link Preemption#participants}. */
    public PreemptionBuilder participants(String... participants) {
        this.participants = Stream.of(participants).map(UserId::of).toList();
        return this;
    }

    /** Sets one of {@link Preemption#priorities}. Any other is 0. */
    public PreemptionBuilder priority(String user, int priority) {
        priorities.put(UserId.of(user), priority);
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public Preemption build() {
        Map<UserId, Integer> all = new HashMap<>(priorities);
        all.putIfAbsent(user, 0);
        participants.forEach(participant -> all.putIfAbsent(participant, 0));
        return new Built(group, user, urgency, participants, Map.copyOf(all), setting());
    }

    private record Built(
            GroupId group,
            UserId user,
            Urgency urgency,
            List<UserId> participants,
            Map<UserId, Integer> priorities,
            Setting setting)
            implements Preemption, Setting.Holder {}
}
