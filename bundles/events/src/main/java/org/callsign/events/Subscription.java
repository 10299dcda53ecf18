package org.callsign.events;

import java.time.Instant;
import org.callsign.sip.Dialog;

/**
 * A subscription at its notifier.
 *
 * @param event the Event header, with its {@code id} if it has one
 */
public record Subscription(Interest interest, Dialog dialog, String event, Instant expires) {
    /** Unique, and the same for as long as the subscription lasts. */
    public String id() {
        return dialog.localTag();
    }

    Subscription in(Dialog changed) {
        return new Subscription(interest, changed, event, expires);
    }

    Subscription until(Instant time) {
        return new Subscription(interest, dialog, event, time);
    }
}
