package org.callsign.events.publication;

import java.time.Instant;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.SubscriptionTarget;
import org.callsign.sip.SipRequest;

/** What differs between a subscription to a user's affiliations and one to a user's aliases. Called on the loop. */
public interface StatusRules {
    /** The name, in a target's filter, of the subscriber's own client. It is absent if the target is another user. */
    String OWN_CLIENT = "own";

    /** Ends the check with 200 if the requester may see the user's status, or else with the refusal. */
    void authorise(UserId requester, UserId user, AuthorisationCheck check);

    /** The target, with whatever the SUBSCRIBE's filter selects. */
    default SubscriptionTarget narrowed(SubscriptionTarget target, SipRequest subscribe) {
        return target;
    }

    /** The per-user PIDF that a subscriber gets. */
    Presence document(SubscriptionTarget target, ServedUserState state, Instant now);

    /** The body of a SUBSCRIBE for this target to the peer that serves its user. */
    Body subscribeBody(SubscriptionTarget target);
}
