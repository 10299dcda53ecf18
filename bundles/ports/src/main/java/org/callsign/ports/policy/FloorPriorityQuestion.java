package org.callsign.ports.policy;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.policy.FloorPriority;
import org.callsign.api.policy.FloorPriorityPolicy;

/** The question for a {@link FloorPriorityPolicy}. */
public record FloorPriorityQuestion(
        CallType type,
        Optional<GroupId> group,
        UserId user,
        Optional<AliasId> alias,
        Urgency urgency,
        int configured,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements FloorPriority, SelectionQuestion<Integer> {
    @Override
    public Class<?> point() {
        return FloorPriorityPolicy.class;
    }

    @Override
    public Optional<Integer> putTo(Object policy) {
        return ((FloorPriorityPolicy) policy).select(this);
    }

    @Override
    public Integer checked(Integer choice) {
        return SelectionValidator.priority(choice);
    }
}
