package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.Displacement;
import org.callsign.api.policy.DisplacementPolicy;

/** The question for a {@link DisplacementPolicy}. */
public record DisplacementQuestion(
        AliasId alias, UserId user, List<UserId> holders, Function<Identity, Map<String, String>> site, Instant time)
        implements Displacement, SelectionQuestion<UserId> {
    public DisplacementQuestion {
        holders = List.copyOf(holders);
    }

    @Override
    public Class<?> point() {
        return DisplacementPolicy.class;
    }

    @Override
    public Optional<UserId> putTo(Object policy) {
        return ((DisplacementPolicy) policy).select(this);
    }

    @Override
    public UserId checked(UserId choice) {
        return SelectionValidator.one(choice, holders);
    }
}
