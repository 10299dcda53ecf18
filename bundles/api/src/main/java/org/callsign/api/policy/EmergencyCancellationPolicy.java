package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a user end a group's emergency state? The group's owner asks (TS 24.379 6.3.3.1.13).
 *
 * <p>An allow stands in for the permission {@code cancel-group-emergency}.
 */
@ConsumerType
@FunctionalInterface
public interface EmergencyCancellationPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies.
     */
    Decision decide(EmergencyCancellation request);
}
