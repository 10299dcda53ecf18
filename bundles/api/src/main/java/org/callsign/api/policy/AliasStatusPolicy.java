package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May someone see which functional aliases a user has? The user's server asks when the requester is another user (TS
 * 24.379 9A.2.2.2.4), and an alias's owner asks before it tells a user's server of that user's entry (9A.2.2.3.4).
 *
 * <p>An allow stands in for the permission {@code query-functional-alias-other-user}.
 */
@ConsumerType
@FunctionalInterface
public interface AliasStatusPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies.
     */
    Decision decide(AliasStatus request);
}
