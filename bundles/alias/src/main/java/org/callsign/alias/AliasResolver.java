package org.callsign.alias;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notifier;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.PeerRequest;
import org.callsign.events.Requester;
import org.callsign.events.Subscriber;
import org.callsign.events.SubscriptionTarget;
import org.callsign.kernel.Reply;
import org.callsign.ports.alias.AliasResolutionResult;
import org.callsign.ports.policy.AliasResolutionQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.RingingQuestion;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** Who holds an alias: asking (TS 24.379 9A.2.2.2.8) and answering (9A.2.2.3.7, 9A.2.2.3.8). */
final class AliasResolver implements EventPackage {
    private static final String EMERGENCY = "emergency";
    /** The controlling PSI of the peer that asks. */
    private static final String PEER = "peer";

    /** A caller is waiting. This allows for three retransmissions. */
    private static final Duration FETCH_TIMEOUT = Duration.ofSeconds(5);

    private static final AliasResolutionResult NOBODY = new AliasResolutionResult.Holders(List.of());

    private final EventFramework events;
    private final Policies policies;
    private final AliasOwner owner;
    private final Notifier notifier;

    AliasResolver(EventFramework events, Policies policies, AliasOwner owner) {
        this.events = events;
        this.policies = policies;
        this.owner = owner;
        notifier = events.notifier("alias-resolutions", this);
    }

    void start() {
        notifier.probePeriodically();
    }

    /** The SUBSCRIBE that asks an alias's owner, from this server's controlling function. */
    static Optional<PeerRequest> subscribe(SubscriptionTarget target, Site site) {
        Uri alias = target.resource();
        McpttInfo info =
                target.filter().contains(EMERGENCY) ? target.info().with(McpttInfo.EMERGENCY_IND, true) : target.info();
        Body body = Body.of(info, SimpleFilter.ofTuple(Presence.Kind.ALIAS, alias.toString()));
        return site.peerServing(alias)
                .map(peer -> PeerRequest.of("SUBSCRIBE", site.controlling(), peer.controlling(), peer, body)
                        .presence());
    }

    /** Finds the holders that a call to the alias should ring. */
    void resolve(
            AliasId alias,
            UserId caller,
            boolean emergency,
            Subscriber subscriber,
            Reply<AliasResolutionResult> reply) {
        SubscriptionTarget target = targetOf(alias.uri(), Optional.of(caller), emergency);
        Consumer<SipMessage> outcome = message -> {
            if (message instanceof SipResponse refusal) {
                reply.send(refusal.has(McpttWarning.LOCAL_POLICY) ? new AliasResolutionResult.Denied() : NOBODY);
            } else {
                ring(
                        alias,
                        caller,
                        emergency,
                        message.part(Presence.class).map(PerAliasPidf::holders).orElse(List.of()),
                        reply);
            }
        };
        Optional<PeerRequest> remote = subscribe(target, events.site());
        if (remote.isPresent()) {
            subscriber.fetch(remote.get(), FETCH_TIMEOUT, outcome);
            return;
        }
        authorise(target, events.check(answer -> {
            if (answer.success()) {
                ring(alias, caller, emergency, owner.owning().users(alias.uri()), reply);
            } else {
                outcome.accept(answer);
            }
        }));
    }

    private void ring(
            AliasId alias, UserId caller, boolean emergency, List<UserId> holders, Reply<AliasResolutionResult> reply) {
        List<UserId> others =
                holders.stream().filter(holder -> !holder.equals(caller)).toList();
        if (others.isEmpty()) {
            reply.send(NOBODY);
            return;
        }
        policies.ask(
                () -> new RingingQuestion(
                        alias,
                        caller,
                        others,
                        emergency,
                        events.site()::attributes,
                        events.loop().now()),
                events.loop().reply(chosen -> reply.send(new AliasResolutionResult.Holders(chosen.orElse(others)))));
    }

    /** Any SUBSCRIBE from a peer to an alias. */
    void subscribe(IncomingRequest incoming, Peer peer) {
        SipRequest request = incoming.request();
        Optional<Uri> selected =
                request.part(SimpleFilter.class).flatMap(SimpleFilter::tupleId).flatMap(Uri::parse);
        Optional<Uri> alias = request.info().get(McpttInfo.REQUEST_URI).or(() -> selected);
        Optional<UserId> user = request.info().get(McpttInfo.CALLING_USER_ID);
        Optional<UserId> only = user.filter(named -> selected.equals(Optional.of(named.uri())));
        Optional<SipResponse> tooBrief = Lifetimes.refusalIfTooBrief(request);
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (alias.isEmpty() || user.filter(events.site()::isOwnUser).isPresent()) {
            incoming.respond(SipResponse.refusal(403, "the info must name the alias, and none of this server's users"));
        } else if (only.filter(named -> !peer.serves(named.uri())).isPresent()) {
            incoming.respond(SipResponse.refusal(403, "only a user's own server may ask about that user alone"));
        } else {
            SubscriptionTarget target =
                    targetOf(alias.get(), user, request.info().is(McpttInfo.EMERGENCY_IND));
            answer(incoming, target.with(PEER, Optional.of(peer.controlling().toString())), only);
        }
    }

    /** @param only the user, if the filter selects the requester alone; the draft of the clause resolves that way */
    private void answer(IncomingRequest incoming, SubscriptionTarget target, Optional<UserId> only) {
        Runnable subscribeToUser = () -> owner.owning().subscribe(incoming, target.resource(), only.orElseThrow());
        if (Lifetimes.isZero(incoming.request())) {
            authorise(target, events.check(answer -> {
                if (!answer.success()) {
                    incoming.respond(answer);
                } else if (only.isPresent()) {
                    subscribeToUser.run();
                } else {
                    notifier.fetchAtOnce(incoming, target);
                }
            }));
        } else if (only.isPresent()) {
            subscribeToUser.run();
        } else {
            notifier.subscribe(incoming, target);
        }
    }

    void changed(AliasId alias) {
        notifier.changed(alias.uri());
    }

    @Override
    public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
        Uri alias = target.resource();
        if (owner.owned(alias).isEmpty()) {
            check.answer(SipResponse.FORBIDDEN);
            return;
        }
        check.ask(
                policies,
                () -> new AliasResolutionQuestion(
                        new AliasId(alias),
                        target.subscriber(),
                        target.value(PEER).flatMap(Uri::parse),
                        owner.owning().users(alias),
                        target.filter().contains(EMERGENCY),
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> Requester.answer(verdict, true));
    }

    @Override
    public Optional<Body> state(NotifyTrigger trigger) {
        Uri alias = trigger.interest().resource();
        List<Presence.FunctionalAlias> holders = owner.owning().of(alias).stream()
                .map(entry -> Presence.FunctionalAlias.of(entry.user()).withExpires(entry.expires()))
                .toList();
        return Optional.of(
                Body.of(Presence.ofAliases(alias, List.of(Presence.Tuple.ofAliases(alias.toString(), holders)))));
    }

    private static SubscriptionTarget targetOf(Uri alias, Optional<UserId> requester, boolean emergency) {
        return new SubscriptionTarget(alias, requester, emergency ? Set.of(EMERGENCY) : Set.of());
    }
}
