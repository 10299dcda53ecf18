package org.callsign.events;

import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.kernel.Reply;
import org.callsign.sip.Headers;
import org.callsign.sip.Response;

/** What a {@link Notifier} needs to know of one kind of subscription. Called on the loop. */
public interface EventPackage {
    /** Answers once: with 200, or the refusal. Asked at the start, and when the site or the policies change. */
    void authorise(Interest interest, Reply<Response> answer);

    /** The present state; none while it is unknown, and then no NOTIFY is sent. */
    Optional<Body> state(Notice notice);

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

    /** @param forgotten whether the subscriber denied all knowledge of it, with 481 */
    default void ended(Subscription subscription, boolean forgotten) {}
}
