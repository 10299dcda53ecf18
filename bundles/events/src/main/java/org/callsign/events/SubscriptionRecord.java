package org.callsign.events;

import java.time.Instant;
import org.callsign.sip.Dialog;

/**
 * A subscription as its notifier stores it.
 *
 * @param event the Event header, with its {@code id} if it has one
 */
public record SubscriptionRecord(SubscriptionTarget interest, Dialog dialog, String event, Instant expires) {
    /** Unique, and the same for as long as the subscription lasts. */
    public String id() {
        return dialog.localTag();
    }

    SubscriptionRecord in(Dialog changed) {
        return new SubscriptionRecord(interest, changed, event, expires);
    }

    SubscriptionRecord until(Instant time) {
        return new SubscriptionRecord(interest, dialog, event, time);
    }
}
