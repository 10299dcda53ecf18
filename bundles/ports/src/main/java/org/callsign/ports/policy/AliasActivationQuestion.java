package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasActivation;
import org.callsign.api.policy.AliasActivationPolicy;
import org.callsign.api.policy.Decision;

/** The question for an {@link AliasActivationPolicy}. */
public record AliasActivationQuestion(
        AliasId alias,
        UserId user,
        List<UserId> holders,
        boolean listed,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements AliasActivation, AuthorisationQuestion {
    public AliasActivationQuestion {
        holders = List.copyOf(holders);
    }

    @Override
    public Class<?> point() {
        return AliasActivationPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((AliasActivationPolicy) policy).decide(this);
    }
}
