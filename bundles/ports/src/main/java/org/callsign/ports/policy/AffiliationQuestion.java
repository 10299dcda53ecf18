package org.callsign.ports.policy;

import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.Affiliation;
import org.callsign.api.policy.AffiliationPolicy;
import org.callsign.api.policy.Decision;

/** The question for an {@link AffiliationPolicy}. */
public record AffiliationQuestion(
        GroupId group,
        UserId user,
        ClientId client,
        boolean implicit,
        boolean emergency,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements Affiliation, AuthorisationQuestion {
    @Override
    public Class<?> point() {
        return AffiliationPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((AffiliationPolicy) policy).decide(this);
    }

    @Override
    public boolean failsOpen() {
        return emergency();
    }
}
