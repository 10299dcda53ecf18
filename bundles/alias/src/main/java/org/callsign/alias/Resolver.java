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
import org.callsign.events.EventPackage;
import org.callsign.events.Events;
import org.callsign.events.Interest;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notice;
import org.callsign.events.Notifier;
import org.callsign.events.Requester;
import org.callsign.events.Subscriber;
import org.callsign.events.ToPeer;
import org.callsign.kernel.Reply;
import org.callsign.ports.alias.Resolution;
import org.callsign.ports.policy.AliasResolutionQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.RingingQuestion;
import org.callsign.sip.Incoming;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** Who holds an alias: asking (TS 24.379 9A.2.2.2.8) and answering (9A.2.2.3.7, 9A.2.2.3.8). */
final class Resolver implements EventPackage {
    private static final String EMERGENCY = "emergency";
    /** The controlling PSI of the peer that asks. */
    private static final String PEER = "peer";

    /** A caller is waiting. This allows for three retransmissions. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final Resolution NOBODY = new Resolution.Holders(List.of());

    private final Events events;
    private final Policies policies;
    private final AliasOwner owner;
    private final Notifier notifier;

    Resolver(Events events, Policies policies, AliasOwner owner) {
        this.events = events;
        this.policies = policies;
        this.owner = owner;
        notifier = events.notifier("alias-resolutions", this);
    }

    void start() {
        notifier.patrol();
    }

    /** The SUBSCRIBE that asks an alias's owner, from this server's controlling function. */
    static Optional<ToPeer> subscribe(Interest interest, Site site) {
        Uri alias = interest.resource();
        McpttInfo info = interest.filter().contains(EMERGENCY)
                ? interest.info().with(McpttInfo.EMERGENCY_IND, true)
                : interest.info();
        Body body = Body.of(info, SimpleFilter.ofTuple(Presence.Kind.ALIAS, alias.toString()));
        return site.peerServing(alias)
                .map(peer -> ToPeer.of("SUBSCRIBE", site.controlling(), peer.controlling(), peer, body)
                        .presence());
    }

    /** Whom a call rings. */
    void resolve(AliasId alias, UserId caller, boolean emergency, Subscriber subscriber, Reply<Resolution> reply) {
        Interest interest = interest(alias.uri(), Optional.of(caller), emergency);
        Consumer<Message> outcome = message -> {
            if (message instanceof Response refusal) {
                reply.send(refusal.has(Warning.LOCAL_POLICY) ? new Resolution.Denied() : NOBODY);
            } else {
                ring(
                        alias,
                        caller,
                        emergency,
                        message.part(Presence.class).map(AliasForms::holders).orElse(List.of()),
                        reply);
            }
        };
        Optional<ToPeer> remote = subscribe(interest, events.site());
        if (remote.isPresent()) {
            subscriber.fetch(remote.get(), PATIENCE, outcome);
            return;
        }
        authorise(interest, events.check(answer -> {
            if (answer.success()) {
                ring(alias, caller, emergency, owner.owning().users(alias.uri()), reply);
            } else {
                outcome.accept(answer);
            }
        }));
    }

    private void ring(AliasId alias, UserId caller, boolean emergency, List<UserId> holders, Reply<Resolution> reply) {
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
                events.loop().reply(chosen -> reply.send(new Resolution.Holders(chosen.orElse(others)))));
    }

    /** Any SUBSCRIBE from a peer to an alias. */
    void subscribe(Incoming incoming, Peer peer) {
        Request request = incoming.request();
        Optional<Uri> selected =
                request.part(SimpleFilter.class).flatMap(SimpleFilter::tupleId).flatMap(Uri::parse);
        Optional<Uri> alias = request.info().get(McpttInfo.REQUEST_URI).or(() -> selected);
        Optional<UserId> user = request.info().get(McpttInfo.CALLING_USER_ID);
        Optional<UserId> only = user.filter(named -> selected.equals(Optional.of(named.uri())));
        Optional<Response> tooBrief = Lifetimes.rule(request);
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (alias.isEmpty() || user.filter(events.site()::isOwnUser).isPresent()) {
            incoming.respond(Response.refusal(403, "the info must name the alias, and none of this server's users"));
        } else if (only.filter(named -> !peer.serves(named.uri())).isPresent()) {
            incoming.respond(Response.refusal(403, "only a user's own server may ask about that user alone"));
        } else {
            Interest interest = interest(alias.get(), user, request.info().is(McpttInfo.EMERGENCY_IND));
            answer(incoming, interest.with(PEER, Optional.of(peer.controlling().toString())), only);
        }
    }

    /** @param only the user, if the filter selects the requester alone; the draft of the clause resolves that way */
    private void answer(Incoming incoming, Interest interest, Optional<UserId> only) {
        Runnable standing = () -> owner.owning().subscribe(incoming, interest.resource(), only.orElseThrow());
        if (Lifetimes.isZero(incoming.request())) {
            authorise(interest, events.check(answer -> {
                if (!answer.success()) {
                    incoming.respond(answer);
                } else if (only.isPresent()) {
                    standing.run();
                } else {
                    notifier.fetchAtOnce(incoming, interest);
                }
            }));
        } else if (only.isPresent()) {
            standing.run();
        } else {
            notifier.subscribe(incoming, interest);
        }
    }

    void changed(AliasId alias) {
        notifier.changed(alias.uri());
    }

    @Override
    public void authorise(Interest interest, AuthorisationCheck check) {
        Uri alias = interest.resource();
        if (owner.owned(alias).isEmpty()) {
            check.answer(Response.FORBIDDEN);
            return;
        }
        check.ask(
                policies,
                () -> new AliasResolutionQuestion(
                        new AliasId(alias),
                        interest.subscriber(),
                        interest.value(PEER).flatMap(Uri::parse),
                        owner.owning().users(alias),
                        interest.filter().contains(EMERGENCY),
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> Requester.answer(verdict, true));
    }

    @Override
    public Optional<Body> state(Notice notice) {
        Uri alias = notice.interest().resource();
        List<Presence.FunctionalAlias> holders = owner.owning().of(alias).stream()
                .map(holding -> Presence.FunctionalAlias.of(holding.user()).withExpires(holding.expires()))
                .toList();
        return Optional.of(
                Body.of(Presence.ofAliases(alias, List.of(Presence.Tuple.ofAliases(alias.toString(), holders)))));
    }

    private static Interest interest(Uri alias, Optional<UserId> requester, boolean emergency) {
        return new Interest(alias, requester, emergency ? Set.of(EMERGENCY) : Set.of());
    }
}
