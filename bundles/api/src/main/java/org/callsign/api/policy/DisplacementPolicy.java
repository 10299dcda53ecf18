package org.callsign.api.policy;

import java.util.Optional;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Who loses a functional alias in a take-over? The alias's owner asks. By default the longest-standing holder does.
 */
@ConsumerType
@FunctionalInterface
public interface DisplacementPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null,
     * a late answer or a choice that was not on offer is logged, and the default applies.
     *
     * @return one of {@link Displacement#holders}; or empty to abstain
     */
    Optional<UserId> select(Displacement request);
}
