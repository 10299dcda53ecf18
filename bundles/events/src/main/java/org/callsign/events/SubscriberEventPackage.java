package org.callsign.events;

import java.util.Optional;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** What a {@link Subscriber} needs to know of one kind of subscription, and where it reports. Called on the loop. */
public interface SubscriberEventPackage {
    /** The initial SUBSCRIBE, with Event and Accept but no Expires or Contact; none if no peer serves the resource. */
    Optional<PeerRequest> subscribe(SubscriptionTarget target);

    /** A NOTIFY with a body. */
    void notified(SubscriptionTarget target, SipRequest notify);

    /** The subscription is over, and will not be tried again. */
    void ended(SubscriptionTarget target, TerminationReason why);

    /** Throws if a stored target is incomplete, so that its row is set aside. */
    default void checkStored(SubscriptionTarget target) {}

    /** Whether a NOTIFY changes stored state, and so gets 503 while the store fails. */
    default boolean storesState() {
        return false;
    }

    /** Whether a SUBSCRIBE waits until it is stored. If not, a crash may cost it a refusal and another try. */
    default boolean waitsForDisk() {
        return true;
    }

    /** The final response to an initial SUBSCRIBE. After a temporary failure, another is sent. */
    default void answered(SubscriptionTarget target, SipResponse response) {}

    /** The peer had lost the subscription, and perhaps more. A new one is on its way. */
    default void renewed(SubscriptionTarget target) {}
}
