package org.callsign.events.publication;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.UserId;
import org.callsign.sip.SipResponse;

/** An owner's decision on a {@link PublishRequest}. */
public sealed interface OwnerDecision {
    /**
     * The request is granted.
     *
     * @param holders those of the requested holders that may have the target
     * @param displaced who loses the target in the same step
     * @param byPolicy as {@link OwnerEntry#byPolicy}
     */
    record Granted(Set<String> holders, Optional<UserId> displaced, boolean byPolicy) implements OwnerDecision {
        public static Granted to(Set<String> holders) {
            return new Granted(holders, Optional.empty(), false);
        }
    }

    /** Nothing changes. */
    record Refused(SipResponse response) implements OwnerDecision {}
}
