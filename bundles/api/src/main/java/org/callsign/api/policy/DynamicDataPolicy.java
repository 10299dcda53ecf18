package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a user subscribe to a group's dynamic data? The group's owner asks (TS 24.379 9.2.2.3.9).
 *
 * <p>An allow stands in for the group's permission {@code getting-affiliation-list}, and for membership.
 */
@ConsumerType
@FunctionalInterface
public interface DynamicDataPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies.
     */
    Decision decide(DynamicData request);
}
