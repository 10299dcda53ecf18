package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a user start or join a call? The server that controls the call asks (TS 24.379 10.1.1.4.2, 10.1.2.4.1.1 and
 * 11.1.1.4.2).
 *
 * <p>The standard's own checks of permissions, membership and affiliation still apply, so an allow widens nothing.
 */
@ConsumerType
@FunctionalInterface
public interface CallPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies, except in an emergency, when it counts as abstaining.
     */
    Decision decide(CallAttempt request);
}
