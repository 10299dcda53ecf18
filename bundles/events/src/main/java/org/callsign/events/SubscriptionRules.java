package org.callsign.events;

import org.callsign.sip.Headers;

/** Who may hold one kind of subscription, and how it is notified, wherever its state comes from. Called on the loop. */
public interface SubscriptionRules {
    /** Ends the check with 200, or the refusal. Asked at the start, and when the site or the policies change. */
    void authorise(SubscriptionTarget target, AuthorisationCheck check);

    /** Throws if a stored target is incomplete, so that its row is set aside. */
    default void checkStored(SubscriptionTarget target) {}

    /** Headers for the 200 and for each NOTIFY. A Contact among them replaces the usual one. */
    default Headers headers(SubscriptionRecord subscription) {
        return Headers.NONE;
    }

    /** Headers for each NOTIFY alone. */
    default Headers notifyHeaders() {
        return Headers.NONE;
    }

    /** Whether a NOTIFY reveals stored state, and so waits for the disk. */
    default boolean revealsChanges() {
        return true;
    }
}
