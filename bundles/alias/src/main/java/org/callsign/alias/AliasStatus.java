package org.callsign.alias;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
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
import org.callsign.ports.policy.AliasStatusQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.sip.Incoming;
import org.callsign.site.UserPermission;

/** Subscriptions to a user's functional aliases (TS 24.379 9A.2.2.2.4, 9A.2.2.2.5, 9A.2.2.2.9). */
final class AliasStatus implements EventPackage, Relay.Route {
    /** The subscriber's own client, which names the tuple. */
    private static final String OWN = "own";

    private final Events events;
    private final Policies policies;
    private final Function<UserId, Ledger> ledgers;
    private final Notifier notifier;
    private final Relay relay;

    AliasStatus(Events events, Policies policies, Function<UserId, Ledger> ledgers) {
        this.events = events;
        this.policies = policies;
        this.ledgers = ledgers;
        notifier = events.notifier("alias-subscriptions", this);
        relay = new Relay(events, "alias", this);
    }

    void start() {
        relay.start();
    }

    void subscribe(Incoming incoming, Requester requester) {
        Uri user = requester.target(incoming.request());
        Interest interest = Interest.of(user, requester.user()).with(OWN, requester.ownClient(user));
        if (events.site().peerServing(user).isPresent()) {
            relay.subscribe(incoming, interest, requester.onward(incoming.request()));
        } else {
            notifier.subscribe(incoming, interest);
        }
    }

    void changed(UserId user, Optional<String> cause) {
        notifier.changed(user.uri(), all -> true, cause);
    }

    @Override
    public void authorise(Interest interest, AuthorisationCheck check) {
        UserId requester = interest.subscriber().orElseThrow();
        UserId user = new UserId(interest.resource());
        if (requester.equals(user)) {
            check.answer(Requester.onSelf(user, events.site()));
            return;
        }
        check.ask(
                policies,
                () -> new AliasStatusQuestion(
                        requester,
                        user,
                        Optional.empty(),
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> Requester.onOther(
                        verdict, requester, UserPermission.QUERY_FUNCTIONAL_ALIAS_OTHER_USER, user, events.site()));
    }

    @Override
    public Optional<Body> state(Notice notice) {
        Uri user = notice.interest().resource();
        Ledger ledger = ledgers.apply(new UserId(user));
        String tuple = notice.interest()
                .value(OWN)
                .or(() -> ledger.publications().stream()
                        .map(Ledger.Publication::client)
                        .reduce((earlier, later) -> later))
                .orElse(user.toString());
        List<Presence.FunctionalAlias> entries = ledger.visible(events.loop().now()).stream()
                .map(AliasStatus::entry)
                .toList();
        Presence presence = Presence.ofAliases(user, List.of(Presence.Tuple.ofAliases(tuple, entries)));
        return Optional.of(Body.of(presence.withPId(notice.cause())));
    }

    private static Presence.FunctionalAlias entry(Claim claim) {
        String status = switch (claim.status()) {
            case PENDING, CONTESTING -> Presence.FunctionalAlias.ACTIVATING;
            case GRANTED -> Presence.FunctionalAlias.ACTIVATED;
            case WITHDRAWING -> Presence.FunctionalAlias.DEACTIVATING;
            case OFFERED -> Presence.FunctionalAlias.TAKE_OVER_POSSIBLE;
        };
        return Presence.FunctionalAlias.of(new AliasId(claim.target()))
                .withStatus(status)
                .withExpires(claim.expires());
    }

    @Override
    public Body body(Interest interest) {
        return Body.of(interest.info().with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_STATUS_DETERMINATION));
    }

    @Override
    public Optional<ToPeer> onward(Interest interest, Body body) {
        return ToPeer.toServing("SUBSCRIBE", interest.resource(), events.site(), body)
                .map(ToPeer::presence);
    }
}
