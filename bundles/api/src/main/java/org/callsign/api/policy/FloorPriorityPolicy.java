package org.callsign.api.policy;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * What is the highest priority at which a participant may ask for the floor (TS 24.380 4.1.1.4)? Asked when the
 * participant joins and when the policies change, never while someone waits to talk. By default it is the configured
 * priority.
 */
@ConsumerType
@FunctionalInterface
public interface FloorPriorityPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null,
     * a late answer or a choice that was not on offer is logged, and the default applies.
     *
     * @return a priority from 0 to 255, the highest; or empty to abstain
     */
    Optional<Integer> select(FloorPriority request);
}
