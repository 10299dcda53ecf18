package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.policy.CallAttempt;
import org.callsign.api.policy.CallPolicy;
import org.callsign.api.policy.Decision;

/** The question for a {@link CallPolicy}. */
public record CallQuestion(
        CallType type,
        UserId caller,
        Optional<AliasId> callerAlias,
        Optional<GroupId> group,
        Optional<AliasId> calledAlias,
        List<UserId> callees,
        Urgency urgency,
        boolean joining,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements CallAttempt, AuthorisationQuestion {
    public CallQuestion {
        callees = List.copyOf(callees);
    }

    @Override
    public Class<?> point() {
        return CallPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((CallPolicy) policy).decide(this);
    }

    @Override
    public boolean failsOpen() {
        return emergency();
    }
}
