package org.callsign.api.policy;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * May a user see, change or recommend changes to another user's affiliations (TS 24.379 9.2.2.2.3, 9.2.2.2.4 and
 * 9.2.2.2.8)?
 *
 * <p>An allow stands in for the permission that {@link AffiliationAccess.Action} names.
 */
@ConsumerType
@FunctionalInterface
public interface AffiliationAccessPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null
     * or a late answer denies.
     */
    Decision decide(AffiliationAccess request);
}
