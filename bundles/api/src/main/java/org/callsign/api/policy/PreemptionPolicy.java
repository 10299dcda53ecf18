package org.callsign.api.policy;

import java.util.Optional;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Who is removed from a full group call to make room for a newcomer? The server that controls the call asks (TS 24.379
 * 10.1.1.4.2). By default nobody is, and the newcomer is refused.
 */
@ConsumerType
@FunctionalInterface
public interface PreemptionPolicy {
    /**
     * Called on Callsign's policy threads, several at a time, under the site's {@code policy.deadline}. A throw, null,
     * a late answer or a choice that was not on offer is logged, and the default applies.
     *
     * @return one of {@link Preemption#participants}; or empty to abstain
     */
    Optional<UserId> select(Preemption request);
}
