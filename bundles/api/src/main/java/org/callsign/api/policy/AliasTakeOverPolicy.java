package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a user take a functional alias over? The alias's owner asks, once the activation itself is authorised (TS 24.379
 * 9A.2.2.3.3).
 *
 * <p>The standard demands the take-over permissions of both the alias and the user, so an allow widens nothing.
 */
@ConsumerType
@FunctionalInterface
public interface AliasTakeOverPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies.
     */
    Decision decide(AliasTakeOver request);
}
