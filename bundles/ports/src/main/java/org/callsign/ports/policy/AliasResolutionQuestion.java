package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasResolution;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.Decision;

/** The question for an {@link AliasResolutionPolicy}. */
public record AliasResolutionQuestion(
        AliasId alias,
        Optional<UserId> requester,
        Optional<Uri> peer,
        List<UserId> holders,
        boolean emergency,
        Function<Identity, Map<String, String>> site,
        Instant time)
        implements AliasResolution, AuthorisationQuestion {
    public AliasResolutionQuestion {
        holders = List.copyOf(holders);
    }

    /** A question that this server asks. */
    public AliasResolutionQuestion(
            AliasId alias,
            Optional<UserId> requester,
            List<UserId> holders,
            boolean emergency,
            Function<Identity, Map<String, String>> site,
            Instant time) {
        this(alias, requester, Optional.empty(), holders, emergency, site, time);
    }

    @Override
    public Class<?> point() {
        return AliasResolutionPolicy.class;
    }

    @Override
    public Decision putTo(Object policy) {
        return ((AliasResolutionPolicy) policy).decide(this);
    }

    @Override
    public boolean failsOpen() {
        return emergency();
    }
}
