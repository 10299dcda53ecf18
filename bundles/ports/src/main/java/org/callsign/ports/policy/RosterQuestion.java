package org.callsign.ports.policy;

import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.RosterPolicy;
import org.callsign.api.policy.RosterSubscription;

/** The question for a {@link RosterPolicy}. */
public record RosterQuestion(
        GroupId group, UserId requester, Function<Identity, Map<String, String>> site, Instant time)
        implements RosterSubscription, AuthorisationQuestion {
    @Override
    public Class<?> point() {
        return RosterPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((RosterPolicy) policy).decide(this);
    }
}
