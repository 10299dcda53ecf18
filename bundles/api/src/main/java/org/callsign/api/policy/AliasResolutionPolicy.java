package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May someone call a functional alias, or learn who holds it? The alias's owner asks for every call to the alias and
 * every resolution SUBSCRIBE, whether or not that names a requester (TS 24.379 9A.2.2.3.7).
 *
 * <p>Anyone may unless a policy denies it, so an allow widens nothing.
 */
@ConsumerType
@FunctionalInterface
public interface AliasResolutionPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies, except in an emergency, when it counts as abstaining.
     */
    Decision decide(AliasResolution request);
}
