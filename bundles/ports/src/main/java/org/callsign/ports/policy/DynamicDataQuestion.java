package org.callsign.ports.policy;

import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.DynamicData;
import org.callsign.api.policy.DynamicDataPolicy;

/** The question for a {@link DynamicDataPolicy}. */
public record DynamicDataQuestion(
        GroupId group, UserId requester, boolean member, Function<Identity, Map<String, String>> site, Instant time)
        implements DynamicData, AuthorisationQuestion {
    @Override
    public Class<?> point() {
        return DynamicDataPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((DynamicDataPolicy) policy).decide(this);
    }
}
