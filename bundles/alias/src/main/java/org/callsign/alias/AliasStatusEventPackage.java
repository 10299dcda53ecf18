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
import org.callsign.ports.policy.AliasStatusQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.sip.IncomingRequest;
import org.callsign.site.UserPermission;

/** Subscriptions to a user's functional aliases (TS 24.379 9A.2.2.2.4, 9A.2.2.2.5, 9A.2.2.2.9). */
final class AliasStatusEventPackage implements EventPackage, SubscriptionRelay.Route {
    /** The subscriber's own client, which names the tuple. */
    private static final String OWN = "own";

    private final EventFramework events;
    private final Policies policies;
    private final Function<UserId, ServedUserState> states;
    private final Notifier notifier;
    private final SubscriptionRelay relay;

    AliasStatusEventPackage(EventFramework events, Policies policies, Function<UserId, ServedUserState> states) {
        this.events = events;
        this.policies = policies;
        this.states = states;
        notifier = events.notifier("alias-subscriptions", this);
        relay = new SubscriptionRelay(events, "alias", this);
    }

    void start() {
        relay.start();
    }

    void subscribe(IncomingRequest incoming, Requester requester) {
        Uri user = requester.target(incoming.request());
        SubscriptionTarget target =
                SubscriptionTarget.of(user, requester.user()).with(OWN, requester.ownClient(user));
        if (events.site().peerServing(user).isPresent()) {
            relay.subscribe(incoming, target, requester.onward(incoming.request()));
        } else {
            notifier.subscribe(incoming, target);
        }
    }

    void changed(UserId user, Optional<String> cause) {
        notifier.changed(user.uri(), all -> true, cause);
    }

    @Override
    public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
        UserId requester = target.subscriber().orElseThrow();
        UserId user = new UserId(target.resource());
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
    public Optional<Body> state(NotifyTrigger trigger) {
        Uri user = trigger.interest().resource();
        ServedUserState state = states.apply(new UserId(user));
        String tuple = trigger.interest()
                .value(OWN)
                .or(() -> state.publications().stream()
                        .map(ServedUserState.Publication::client)
                        .reduce((earlier, later) -> later))
                .orElse(user.toString());
        List<Presence.FunctionalAlias> entries = state.visible(events.loop().now()).stream()
                .map(AliasStatusEventPackage::entry)
                .toList();
        Presence presence = Presence.ofAliases(user, List.of(Presence.Tuple.ofAliases(tuple, entries)));
        return Optional.of(Body.of(presence.withPId(trigger.cause())));
    }

    private static Presence.FunctionalAlias entry(ServedEntry entry) {
        String status = switch (entry.status()) {
            case PENDING, CONTESTING -> Presence.FunctionalAlias.ACTIVATING;
            case GRANTED -> Presence.FunctionalAlias.ACTIVATED;
            case WITHDRAWING -> Presence.FunctionalAlias.DEACTIVATING;
            case OFFERED -> Presence.FunctionalAlias.TAKE_OVER_POSSIBLE;
        };
        return Presence.FunctionalAlias.of(new AliasId(entry.target()))
                .withStatus(status)
                .withExpires(entry.expires());
    }

    @Override
    public Body body(SubscriptionTarget target) {
        return Body.of(target.info().with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_STATUS_DETERMINATION));
    }

    @Override
    public Optional<PeerRequest> onward(SubscriptionTarget target, Body body) {
        return PeerRequest.toServing("SUBSCRIBE", target.resource(), events.site(), body)
                .map(PeerRequest::presence);
    }
}
