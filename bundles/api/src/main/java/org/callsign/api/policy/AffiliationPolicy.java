package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a client affiliate to a group? The group's owner asks (TS 24.379 9.2.2.3.3).
 *
 * <p>Only members are eligible, so an allow widens nothing.
 */
@ConsumerType
@FunctionalInterface
public interface AffiliationPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies, except in an emergency, when it counts as abstaining.
     */
    Decision decide(Affiliation request);
}
