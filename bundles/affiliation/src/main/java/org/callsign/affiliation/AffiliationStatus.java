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
import org.callsign.events.EventPackage;
import org.callsign.events.Events;
import org.callsign.events.Interest;
import org.callsign.events.Notice;
import org.callsign.events.Notifier;
import org.callsign.events.Relay;
import org.callsign.events.Requester;
import org.callsign.events.ToPeer;
import org.callsign.events.claims.Claim;
import org.callsign.events.claims.Ledger;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;

/** Subscriptions to a user's affiliations (TS 24.379 9.2.2.2.4, 9.2.2.2.5, 9.2.2.2.10). */
final class AffiliationStatus implements EventPackage, Relay.Route {
    /** The client that a filter selects. */
    private static final String ONLY = "only";

    /** The subscriber's own client, whose tuple some clients need to come first. */
    private static final String OWN = "own";

    private final Events events;
    private final Access access;
    private final Function<UserId, Ledger> ledgers;
    private final Notifier notifier;
    private final Relay relay;

    AffiliationStatus(Events events, Access access, Function<UserId, Ledger> ledgers) {
        this.events = events;
        this.access = access;
        this.ledgers = ledgers;
        notifier = events.notifier("affiliation-subscriptions", this);
        relay = new Relay(events, "affiliation", this);
    }

    void start() {
        relay.start();
    }

    void subscribe(Incoming incoming, Requester requester, Uri user) {
        Request request = incoming.request();
        Interest interest = Interest.of(user, requester.user())
                .with(ONLY, request.part(SimpleFilter.class).flatMap(SimpleFilter::tupleId))
                .with(OWN, requester.ownClient(user));
        if (events.site().peerServing(user).isPresent()) {
            relay.subscribe(incoming, interest, requester.onward(request));
        } else {
            notifier.subscribe(incoming, interest);
        }
    }

    void changed(UserId user, Optional<String> cause) {
        notifier.changed(user.uri(), all -> true, cause);
    }

    @Override
    public void authorise(Interest interest, AuthorisationCheck check) {
        UserId user = new UserId(interest.resource());
        access.authorise(Action.SEE, interest.subscriber().orElseThrow(), user, List.of(), check);
    }

    @Override
    public Optional<Body> state(Notice notice) {
        Interest interest = notice.interest();
        Optional<String> only = interest.value(ONLY);
        Map<String, List<Presence.Affiliation>> byClient = new LinkedHashMap<>();
        only.or(() -> interest.value(OWN)).ifPresent(first -> byClient.put(first, new ArrayList<>()));
        for (Claim claim : ledgers.apply(new UserId(interest.resource()))
                .visible(events.loop().now())) {
            if (only.orElse(claim.holder()).equals(claim.holder())) {
                byClient.computeIfAbsent(claim.holder(), client -> new ArrayList<>())
                        .add(affiliation(claim));
            }
        }
        List<Presence.Tuple> tuples = new ArrayList<>();
        byClient.forEach((client, affiliations) -> tuples.add(Presence.Tuple.ofAffiliations(client, affiliations)));
        return Optional.of(
                Body.of(Presence.ofAffiliations(interest.resource(), tuples).withPId(notice.cause())));
    }

    private static Presence.Affiliation affiliation(Claim claim) {
        String status = switch (claim.status()) {
            case GRANTED -> Presence.Affiliation.AFFILIATED;
            case WITHDRAWING -> Presence.Affiliation.DEAFFILIATING;
            default -> Presence.Affiliation.AFFILIATING;
        };
        return Presence.Affiliation.of(new GroupId(claim.target()))
                .withStatus(status)
                .withExpires(claim.expires());
    }

    @Override
    public Body body(Interest interest) {
        Body info = Body.of(interest.info());
        return interest.value(ONLY)
                .map(client -> info.with(SimpleFilter.ofTuple(Presence.Kind.AFFILIATION, client)))
                .orElse(info);
    }

    @Override
    public Optional<ToPeer> onward(Interest interest, Body body) {
        return ToPeer.toServing("SUBSCRIBE", interest.resource(), events.site(), body)
                .map(ToPeer::presence);
    }
}
