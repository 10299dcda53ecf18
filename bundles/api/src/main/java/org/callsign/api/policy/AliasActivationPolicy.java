package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a user activate a functional alias? The alias's owner asks (TS 24.379 9A.2.2.3.3).
 *
 * <p>An allow admits a user who is not on the alias's list. It does not lift the limit on holders.
 */
@ConsumerType
@FunctionalInterface
public interface AliasActivationPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies.
     */
    Decision decide(AliasActivation request);
}
