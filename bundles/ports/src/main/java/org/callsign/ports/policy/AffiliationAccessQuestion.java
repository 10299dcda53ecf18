package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationAccess;
import org.callsign.api.policy.AffiliationAccessPolicy;
import org.callsign.api.policy.Decision;

/** The question for an {@link AffiliationAccessPolicy}. */
public record AffiliationAccessQuestion(
        AffiliationAccess.Action action,
        UserId requester,
        UserId user,
        List<GroupId> groups,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements AffiliationAccess, AuthorisationQuestion {
    public AffiliationAccessQuestion {
        groups = List.copyOf(groups);
    }

    @Override
    public Class<?> point() {
        return AffiliationAccessPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((AffiliationAccessPolicy) policy).decide(this);
    }
}
