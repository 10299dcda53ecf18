package org.callsign.ports.policy;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasStatus;
import org.callsign.api.policy.AliasStatusPolicy;
import org.callsign.api.policy.Decision;

/** The question for an {@link AliasStatusPolicy}. */
public record AliasStatusQuestion(
        UserId requester,
        UserId user,
        Optional<AliasId> alias,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements AliasStatus, AuthorisationQuestion {
    @Override
    public Class<?> point() {
        return AliasStatusPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((AliasStatusPolicy) policy).decide(this);
    }
}
