package org.callsign.events;

import org.callsign.kernel.Reply;
import org.callsign.sip.Headers;
import org.callsign.sip.Response;

/** Who may hold one kind of subscription, and how it is notified, wherever its state comes from. Called on the loop. */
public interface Terms {
    /** Ends the check with 200, or the refusal. Asked at the start, and when the site or the policies change. */
    default void authorise(Interest interest, AuthorisationCheck check) {
        authorise(interest, check.reply());
    }

    /** The same, for terms that ask no policy. */
    default void authorise(Interest interest, Reply<Response> answer) {
        answer.send(Response.FORBIDDEN);
    }

    /** Throws if a stored interest lacks something that is needed, so that its row is set aside. */
    default void checkStored(Interest interest) {}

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
