package org.callsign.events.claims;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.UserId;
import org.callsign.sip.Response;

/** An owner's judgement of a bid. */
public sealed interface Ruling {
    /**
     * The bid succeeds.
     *
     * @param holders those in it that may have the target
     * @param displaced who loses the target in the same step
     * @param byPolicy as {@link Holding#byPolicy}
     */
    record Granted(Set<String> holders, Optional<UserId> displaced, boolean byPolicy) implements Ruling {
        public static Granted to(Set<String> holders) {
            return new Granted(holders, Optional.empty(), false);
        }
    }

    /** Nothing changes. */
    record Refused(Response response) implements Ruling {}
}
