package org.callsign.api.policy;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Which groups does a user keep when they do not all fit under N2? The user's server asks (TS 24.379 9.2.2.2.3). By
 * default the first candidates are kept.
 */
@ConsumerType
@FunctionalInterface
public interface AffiliationLimitPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null,
     * a late answer or a choice that was not on offer is logged, and the default applies.
     *
     * @return at most {@link AffiliationLimit#limit} of {@link AffiliationLimit#candidates}, each at most once; or
     * empty to abstain
     */
    Optional<List<GroupId>> select(AffiliationLimit request);
}
