package org.callsign.events.publication;

import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.Notifier;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.PeerRequest;
import org.callsign.events.Requester;
import org.callsign.events.SubscriptionRelay;
import org.callsign.events.SubscriptionTarget;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;

/**
 * Subscriptions to a user's affiliations or aliases. They are notified here (TS 24.379 9.2.2.2.4, 9A.2.2.2.4), or
 * relayed to the peer that serves the user (9.2.2.2.10, 9A.2.2.2.9).
 */
final class StatusEventPackage implements EventPackage, SubscriptionRelay.Route {
    private final EventFramework events;
    private final StatusRules rules;
    private final Function<UserId, ServedUserState> states;
    private final Notifier notifier;
    private final SubscriptionRelay relay;

    /** @param name the prefix of the names of its tables */
    StatusEventPackage(
            EventFramework events, String name, StatusRules rules, Function<UserId, ServedUserState> states) {
        this.events = events;
        this.rules = rules;
        this.states = states;
        notifier = events.notifier(name + "-subscriptions", this);
        relay = new SubscriptionRelay(events, name, this);
    }

    void start() {
        relay.start();
    }

    void subscribe(IncomingRequest incoming, Requester requester) {
        SipRequest request = incoming.request();
        Uri user = requester.target(request);
        SubscriptionTarget target = rules.narrowed(SubscriptionTarget.of(user, requester.user()), request)
                .with(StatusRules.OWN_CLIENT, requester.ownClient(user));
        if (events.site().peerServing(user).isPresent()) {
            relay.subscribe(incoming, target, requester.onward(request));
        } else {
            notifier.subscribe(incoming, target);
        }
    }

    void changed(UserId user, Optional<String> cause) {
        notifier.changed(user.uri(), all -> true, cause);
    }

    @Override
    public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
        rules.authorise(target.subscriber().orElseThrow(), new UserId(target.resource()), check);
    }

    @Override
    public Optional<Body> state(NotifyTrigger trigger) {
        SubscriptionTarget target = trigger.interest();
        Presence document = rules.document(
                target,
                states.apply(new UserId(target.resource())),
                events.loop().now());
        return Optional.of(Body.of(document.withPId(trigger.cause())));
    }

    @Override
    public Body body(SubscriptionTarget target) {
        return rules.subscribeBody(target);
    }

    @Override
    public Optional<PeerRequest> onward(SubscriptionTarget target, Body body) {
        return PeerRequest.toServing("SUBSCRIBE", target.resource(), events.site(), body)
                .map(PeerRequest::presence);
    }
}
