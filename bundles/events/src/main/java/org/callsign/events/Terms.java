package org.callsign.events;

import org.callsign.kernel.Reply;
import org.callsign.sip.Headers;
import org.callsign.sip.Response;

/** Who may hold one kind of subscription, and how it is notified, wherever its state comes from. Called on the loop. */
public interface Terms {
    /** Answers once: with 200, or the refusal. Asked at the start, and when the site or the policies change. */
    void authorise(Interest interest, Reply<Response> answer);

    /** Headers for the 200 and for each NOTIFY. A Contact among them replaces the usual one. */
    default Headers headers(Subscription subscription) {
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
