package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasTakeOver;
import org.callsign.api.policy.AliasTakeOverPolicy;
import org.callsign.api.policy.Decision;

/** The question for an {@link AliasTakeOverPolicy}. */
public record AliasTakeOverQuestion(
        AliasId alias, UserId user, List<UserId> holders, Function<Identity, Map<String, String>> site, Instant time)
        implements AliasTakeOver, AuthorisationQuestion {
    public AliasTakeOverQuestion {
        holders = List.copyOf(holders);
    }

    @Override
    public Class<?> point() {
        return AliasTakeOverPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((AliasTakeOverPolicy) policy).decide(this);
    }
}
