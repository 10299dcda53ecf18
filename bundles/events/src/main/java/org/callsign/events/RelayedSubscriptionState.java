package org.callsign.events;

import java.util.List;
import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.sip.SipRequest;

/**
 * The state that a peer has notified for one subscription, which a {@link SubscriptionRelay} passes on to the client.
 * Used on the loop.
 */
public interface RelayedSubscriptionState {
    /** A NOTIFY from the peer, with a body. */
    void notified(SipRequest notify);

    /** As {@link EventPackage#state}. */
    Optional<Body> state(NotifyTrigger trigger);

    /** Whether the peer has sent only a piece of the state so far. */
    default boolean isIncomplete() {
        return false;
    }

    /** As {@link EventPackage#hasMore}. */
    default boolean hasMore() {
        return false;
    }

    /** As {@link EventPackage#fallBack}. */
    default boolean fallBack() {
        return false;
    }

    /** As {@link EventPackage#lastState}. */
    default List<Body> lastState(NotifyTrigger trigger) {
        return state(trigger).stream().toList();
    }

    /** The subscription is over. */
    default void close() {}

    /** The two dialogs of a relayed subscription: one with the client, and one with the peer. */
    interface Ends {
        /** Notifies the client. */
        void changed(Optional<String> cause);

        /** Refreshes the subscription at the peer, which then notifies the present state. */
        void refresh();
    }

    /** Passes on the latest body, with the {@code p-id} of whatever caused each NOTIFY. */
    static RelayedSubscriptionState ofPresence(Ends ends) {
        return new RelayedSubscriptionState() {
            private Optional<Body> latest = Optional.empty();

            @Override
            public void notified(SipRequest notify) {
                latest = Optional.of(notify.body());
                ends.changed(notify.part(Presence.class).flatMap(Presence::pId));
            }

            @Override
            public Optional<Body> state(NotifyTrigger trigger) {
                return latest.map(body -> body.part(Presence.class)
                        .map(presence -> body.with(presence.withPId(trigger.cause())))
                        .orElse(body));
            }
        };
    }
}
