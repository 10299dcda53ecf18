package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationLimit;
import org.callsign.api.policy.AffiliationLimitPolicy;

/** The question for an {@link AffiliationLimitPolicy}. */
public record AffiliationLimitQuestion(
        UserId user,
        List<GroupId> candidates,
        List<GroupId> affiliated,
        int limit,
        boolean emergency,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements AffiliationLimit, SelectionQuestion<List<GroupId>> {
    public AffiliationLimitQuestion {
        candidates = List.copyOf(candidates);
        affiliated = List.copyOf(affiliated);
    }

    @Override
    public Class<?> point() {
        return AffiliationLimitPolicy.class;
    }

    @Override
    public Optional<List<GroupId>> putTo(Object policy) {
        return ((AffiliationLimitPolicy) policy).select(this);
    }

    @Override
    public List<GroupId> checked(List<GroupId> choice) {
        return SelectionValidator.some(choice, candidates, limit);
    }
}
