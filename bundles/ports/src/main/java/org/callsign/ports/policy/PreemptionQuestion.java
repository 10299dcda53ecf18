package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.policy.Preemption;
import org.callsign.api.policy.PreemptionPolicy;

/** The question for a {@link PreemptionPolicy}. */
public record PreemptionQuestion(
        GroupId group,
        UserId user,
        Urgency urgency,
        List<UserId> participants,
        Map<UserId, Integer> priorities,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements Preemption, SelectionQuestion<UserId> {
    public PreemptionQuestion {
        participants = List.copyOf(participants);
        priorities = Map.copyOf(priorities);
    }

    @Override
    public Class<?> point() {
        return PreemptionPolicy.class;
    }

    @Override
    public Optional<UserId> putTo(Object policy) {
        return ((PreemptionPolicy) policy).select(this);
    }

    @Override
    public UserId checked(UserId choice) {
        return SelectionValidator.one(choice, participants);
    }
}
