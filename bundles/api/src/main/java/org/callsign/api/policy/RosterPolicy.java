package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a participant subscribe to the roster of a group call (TS 24.379 10.1.3.4.1)?
 *
 * <p>The standard demands the group's permission {@code conference-state}, so an allow widens nothing.
 */
@ConsumerType
@FunctionalInterface
public interface RosterPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies.
     */
    Decision decide(RosterSubscription request);
}
