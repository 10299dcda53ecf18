package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.Ringing;
import org.callsign.api.policy.RingingPolicy;

/** The question for a {@link RingingPolicy}. */
public record RingingQuestion(
        AliasId alias,
        UserId caller,
        List<UserId> holders,
        boolean emergency,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements Ringing, SelectionQuestion<List<UserId>> {
    public RingingQuestion {
        holders = List.copyOf(holders);
    }

    @Override
    public Class<?> point() {
        return RingingPolicy.class;
    }

    @Override
    public Optional<List<UserId>> putTo(Object policy) {
        return ((RingingPolicy) policy).select(this);
    }

    @Override
    public List<UserId> checked(List<UserId> choice) {
        return SelectionValidator.some(choice, holders, holders.size());
    }
}
