package org.callsign.events;

import java.util.List;
import java.util.Optional;
import org.callsign.codec.Body;

/** What a {@link Notifier} needs to know of one kind of subscription. Called on the loop. */
public interface EventPackage extends SubscriptionRules {
    /** The present state; none while it is unknown, and then no NOTIFY is sent. */
    Optional<Body> state(NotifyTrigger trigger);

    /** Whether the state was too large for the NOTIFY that has just been accepted, so that another must follow. */
    default boolean hasMore(SubscriptionRecord subscription) {
        return false;
    }

    /** The subscriber has answered 415. Says whether the state has another form, to be sent at once. */
    default boolean fallBack(SubscriptionRecord subscription) {
        return false;
    }

    /** The state for a fetch, or for a subscription that has run out: one NOTIFY for each body, at successive CSeqs. */
    default List<Body> lastState(NotifyTrigger trigger) {
        return state(trigger).stream().toList();
    }

    /** @param forgotten whether the subscriber answered a NOTIFY with 481 */
    default void ended(SubscriptionRecord subscription, boolean forgotten) {}
}
