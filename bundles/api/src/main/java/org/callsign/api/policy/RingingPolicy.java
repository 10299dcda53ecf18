package org.callsign.api.policy;

import java.util.List;
import java.util.Optional;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Which holders does a call to a functional alias ring, and in what order? The server that controls the call asks. By
 * default all ring.
 */
@ConsumerType
@FunctionalInterface
public interface RingingPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null,
     * a late answer or a choice that was not on offer is logged, and the default applies.
     *
     * @return some of {@link Ringing#holders}, each at most once, in the order to invite them; with none, the call
     * fails; or empty to abstain
     */
    Optional<List<UserId>> select(Ringing request);
}
