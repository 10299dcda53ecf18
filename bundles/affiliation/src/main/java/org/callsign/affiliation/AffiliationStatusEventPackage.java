package org.callsign.affiliation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationAccess.Action;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.Notifier;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.PeerRequest;
import org.callsign.events.Requester;
import org.callsign.events.SubscriptionRelay;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.publication.ServedEntry;
import org.callsign.events.publication.ServedUserState;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;

/** Subscriptions to a user's affiliations (TS 24.379 9.2.2.2.4, 9.2.2.2.5, 9.2.2.2.10). */
final class AffiliationStatusEventPackage implements EventPackage, SubscriptionRelay.Route {
    /** The client that a filter selects. */
    private static final String ONLY = "only";

    /** The subscriber's own client, whose tuple some clients need to come first. */
    private static final String OWN = "own";

    private final EventFramework events;
    private final AffiliationAccessCheck access;
    private final Function<UserId, ServedUserState> states;
    private final Notifier notifier;
    private final SubscriptionRelay relay;

    AffiliationStatusEventPackage(
            EventFramework events, AffiliationAccessCheck access, Function<UserId, ServedUserState> states) {
        this.events = events;
        this.access = access;
        this.states = states;
        notifier = events.notifier("affiliation-subscriptions", this);
        relay = new SubscriptionRelay(events, "affiliation", this);
    }

    void start() {
        relay.start();
    }

    void subscribe(IncomingRequest incoming, Requester requester, Uri user) {
        SipRequest request = incoming.request();
        SubscriptionTarget target = SubscriptionTarget.of(user, requester.user())
                .with(ONLY, request.part(SimpleFilter.class).flatMap(SimpleFilter::tupleId))
                .with(OWN, requester.ownClient(user));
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
        UserId user = new UserId(target.resource());
        access.authorise(Action.SEE, target.subscriber().orElseThrow(), user, List.of(), check);
    }

    @Override
    public Optional<Body> state(NotifyTrigger trigger) {
        SubscriptionTarget target = trigger.interest();
        Optional<String> only = target.value(ONLY);
        Map<String, List<Presence.Affiliation>> byClient = new LinkedHashMap<>();
        only.or(() -> target.value(OWN)).ifPresent(first -> byClient.put(first, new ArrayList<>()));
        for (ServedEntry entry : states.apply(new UserId(target.resource()))
                .visible(events.loop().now())) {
            if (only.orElse(entry.holder()).equals(entry.holder())) {
                byClient.computeIfAbsent(entry.holder(), client -> new ArrayList<>())
                        .add(affiliation(entry));
            }
        }
        List<Presence.Tuple> tuples = new ArrayList<>();
        byClient.forEach((client, affiliations) -> tuples.add(Presence.Tuple.ofAffiliations(client, affiliations)));
        return Optional.of(
                Body.of(Presence.ofAffiliations(target.resource(), tuples).withPId(trigger.cause())));
    }

    private static Presence.Affiliation affiliation(ServedEntry entry) {
        String status = switch (entry.status()) {
            case GRANTED -> Presence.Affiliation.AFFILIATED;
            case WITHDRAWING -> Presence.Affiliation.DEAFFILIATING;
            default -> Presence.Affiliation.AFFILIATING;
        };
        return Presence.Affiliation.of(new GroupId(entry.target()))
                .withStatus(status)
                .withExpires(entry.expires());
    }

    @Override
    public Body body(SubscriptionTarget target) {
        Body info = Body.of(target.info());
        return target.value(ONLY)
                .map(client -> info.with(SimpleFilter.ofTuple(Presence.Kind.AFFILIATION, client)))
                .orElse(info);
    }

    @Override
    public Optional<PeerRequest> onward(SubscriptionTarget target, Body body) {
        return PeerRequest.toServing("SUBSCRIBE", target.resource(), events.site(), body)
                .map(PeerRequest::presence);
    }
}
