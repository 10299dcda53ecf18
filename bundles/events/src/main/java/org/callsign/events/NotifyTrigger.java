package org.callsign.events;

import java.util.Optional;

/**
 * The occasion for one NOTIFY.
 *
 * @param subscription whose dialog has this NOTIFY's CSeq, which rises by one each time and jumps at a restart
 * @param cause the {@code p-id} of the PUBLISH that led to it
 * @param follows whether the subscriber has acknowledged the NOTIFY before and not asked afresh, so that it would
 *     understand a partial document
 */
public record NotifyTrigger(SubscriptionRecord subscription, Optional<String> cause, boolean follows) {
    public SubscriptionTarget interest() {
        return subscription.interest();
    }
}
