package org.callsign.events.claims;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EntityTag;
import org.callsign.events.EventPackage;
import org.callsign.events.Events;
import org.callsign.events.Interest;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notice;
import org.callsign.events.Notifier;
import org.callsign.events.Subscription;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;

/** Where the owning side meets peers: their PUBLISH, and their SUBSCRIBE for one user (TS 24.379 9.2.2.3.3 to 9.2.2.3.5). */
final class OwnerDesk implements EventPackage {
    private final Events events;
    private final Forms forms;
    private final Owning owning;
    private final Owning.Rules rules;
    private final Notifier notifier;

    OwnerDesk(Events events, String table, Forms forms, Owning owning, Owning.Rules rules) {
        this.events = events;
        this.forms = forms;
        this.owning = owning;
        this.rules = rules;
        notifier = events.notifier(table, this);
    }

    void start() {
        notifier.patrol();
    }

    void publish(Incoming incoming, Holdings holdings) {
        Request request = incoming.request();
        Optional<EntityTag> presented = EntityTag.in(request);
        Optional<Holding> tagged = presented.flatMap(holdings::tagged);
        Optional<Presence> presence = request.part(Presence.class);
        Optional<Uri> target = request.info().get(McpttInfo.REQUEST_URI).or(() -> tagged.map(Holding::target));
        Optional<UserId> user = request.info()
                .get(McpttInfo.CALLING_USER_ID)
                .or(() -> tagged.map(Holding::user))
                .filter(named -> incoming.sender() instanceof Sender.Server server
                        && server.peer().serves(named.uri()));
        Optional<Response> tooBrief = Lifetimes.rule(request);
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (presented.isPresent() && tagged.isEmpty()) {
            incoming.respond(EntityTag.UNKNOWN);
        } else if (target.isEmpty() || user.isEmpty()) {
            incoming.respond(Response.refusal(403, "the info must name the target, and a user that this peer serves"));
        } else if (!events.loop().writable()) {
            incoming.respond(Response.STORE_FAILING);
        } else {
            Set<String> listed = presence.map(document -> forms.bidders(document, user.get()))
                    .orElseGet(() -> owning.holders(target.get(), user.get()));
            Bid bid = new Bid(
                    target.get(),
                    user.get(),
                    Lifetimes.isZero(request) ? Set.of() : listed,
                    presence.filter(forms::takesOver).isPresent(),
                    presence.flatMap(Presence::pId));
            events.tooLong(bid.holders()).ifPresentOrElse(incoming::respond, () -> judge(incoming, bid));
        }
    }

    private void judge(Incoming incoming, Bid bid) {
        Request request = incoming.request();
        boolean astray = request.part(Presence.class)
                .filter(document -> !document.entity().equals(bid.target()) || !forms.isAbout(document, bid.user()))
                .isPresent();
        owning.judge(bid, ruling -> {
            if (ruling instanceof Ruling.Granted granted) {
                EntityTag tag = EntityTag.fresh(events.feature(), events.loop());
                incoming.acknowledge(tag.granting(request.expires().orElseThrow()));
                // The standard answers first, and then drops a document about something else.
                if (!astray) {
                    owning.apply(bid, granted, Optional.of(tag));
                }
            } else {
                incoming.respond(((Ruling.Refused) ruling).response());
            }
        });
    }

    void subscribe(Incoming incoming, Interest interest) {
        Optional<Response> tooBrief = Lifetimes.rule(incoming.request());
        boolean holds = !owning.holders(
                        interest.resource(), interest.subscriber().orElseThrow())
                .isEmpty();
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (holds && !Lifetimes.isZero(incoming.request())) {
            // A refusal would cost the user what they hold, so a policy's failure must not cause one.
            notifier.resume(incoming, interest);
        } else {
            notifier.subscribe(incoming, interest);
        }
    }

    void changed(Uri target, UserId user, Optional<String> pId) {
        subscriptions(target, user).forEach(subscription -> notifier.changed(subscription, pId));
    }

    private List<Subscription> subscriptions(Uri target, UserId user) {
        List<Subscription> all = notifier.by(user);
        return all.isEmpty()
                ? all
                : all.stream()
                        .filter(one -> one.interest().resource().equals(target))
                        .toList();
    }

    @Override
    public void authorise(Interest interest, AuthorisationCheck check) {
        UserId user = interest.subscriber().orElseThrow();
        if (events.site().peerServing(user.uri()).isEmpty()) {
            check.answer(Response.FORBIDDEN);
        } else {
            rules.authorise(interest.resource(), user, check);
        }
    }

    @Override
    public Optional<Body> state(Notice notice) {
        Uri target = notice.interest().resource();
        Standing standing =
                owning.standing(target, notice.interest().subscriber().orElseThrow(), notice.cause());
        Presence.Tuple tuple = forms.tuple(standing.user(), standing.holders(), standing.expires());
        return Optional.of(Body.of(forms.document(target, tuple, standing.pId())));
    }

    /** A server that has forgotten its subscription has forgotten the claim too, and would never withdraw it. */
    @Override
    public void ended(Subscription subscription, boolean forgotten) {
        Uri target = subscription.interest().resource();
        UserId user = subscription.interest().subscriber().orElseThrow();
        if (forgotten && subscriptions(target, user).isEmpty()) {
            owning.set(target, user, Set.of());
        }
    }
}
