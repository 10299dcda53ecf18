package org.callsign.events;

import java.util.Optional;

/**
 * What an event package needs to build the body of one NOTIFY.
 *
 * @param subscription its dialog holds this NOTIFY's CSeq, which rises by one each time and jumps at a restart
 * @param cause the {@code p-id} of the PUBLISH that led to it
 * @param follows whether the subscriber has acknowledged the previous NOTIFY and has not refreshed since, so that it
 *     would understand a partial document
 */
public record NotifyTrigger(SubscriptionRecord subscription, Optional<String> cause, boolean follows) {
    public SubscriptionTarget interest() {
        return subscription.interest();
    }
}
