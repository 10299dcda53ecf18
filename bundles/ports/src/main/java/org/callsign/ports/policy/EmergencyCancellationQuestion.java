package org.callsign.ports.policy;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.EmergencyCancellation;
import org.callsign.api.policy.EmergencyCancellationPolicy;

/** The question for an {@link EmergencyCancellationPolicy}. */
public record EmergencyCancellationQuestion(
        GroupId group,
        UserId requester,
        Optional<UserId> initiator,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements EmergencyCancellation, AuthorisationQuestion {
    @Override
    public Class<?> point() {
        return EmergencyCancellationPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((EmergencyCancellationPolicy) policy).decide(this);
    }
}
