package org.callsign.events.publication;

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
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notifier;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.SubscriptionRecord;
import org.callsign.events.SubscriptionTarget;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/**
 * The owning side's SIP interface to peers: their PUBLISH, and their SUBSCRIBE for one user (TS 24.379 9.2.2.3.3 to
 * 9.2.2.3.5).
 */
final class OwnerSipEndpoint implements EventPackage {
    private final EventFramework events;
    private final OwnerPidfFormat format;
    private final OwningSide owning;
    private final OwningSide.Rules rules;
    private final Notifier notifier;

    OwnerSipEndpoint(
            EventFramework events, String table, OwnerPidfFormat format, OwningSide owning, OwningSide.Rules rules) {
        this.events = events;
        this.format = format;
        this.owning = owning;
        this.rules = rules;
        notifier = events.notifier(table, this);
    }

    void start() {
        notifier.probePeriodically();
    }

    void publish(IncomingRequest incoming, OwnerEntries entries) {
        SipRequest request = incoming.request();
        Optional<EntityTag> presented = EntityTag.in(request);
        Optional<OwnerEntry> tagged = presented.flatMap(entries::tagged);
        Optional<Presence> presence = request.part(Presence.class);
        Optional<Uri> target = request.info().get(McpttInfo.REQUEST_URI).or(() -> tagged.map(OwnerEntry::target));
        Optional<UserId> user = request.info()
                .get(McpttInfo.CALLING_USER_ID)
                .or(() -> tagged.map(OwnerEntry::user))
                .filter(named -> incoming.sender() instanceof SenderIdentity.Server server
                        && server.peer().serves(named.uri()));
        Optional<SipResponse> tooBrief = Lifetimes.refusalIfTooBrief(request);
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (presented.isPresent() && tagged.isEmpty()) {
            incoming.respond(EntityTag.UNKNOWN);
        } else if (target.isEmpty() || user.isEmpty()) {
            incoming.respond(
                    SipResponse.refusal(403, "the info must name the target, and a user that this peer serves"));
        } else if (!events.loop().writable()) {
            incoming.respond(SipResponse.STORE_FAILING);
        } else {
            Set<String> listed = presence.map(document -> format.requestedHolders(document, user.get()))
                    .orElseGet(() -> owning.holders(target.get(), user.get()));
            PublishRequest publishRequest = new PublishRequest(
                    target.get(),
                    user.get(),
                    Lifetimes.isZero(request) ? Set.of() : listed,
                    presence.filter(format::takesOver).isPresent(),
                    presence.flatMap(Presence::pId));
            events.tooLong(publishRequest.holders())
                    .ifPresentOrElse(incoming::respond, () -> decide(incoming, publishRequest));
        }
    }

    private void decide(IncomingRequest incoming, PublishRequest publishRequest) {
        SipRequest request = incoming.request();
        boolean mismatched = request.part(Presence.class)
                .filter(document -> !document.entity().equals(publishRequest.target())
                        || !format.isAbout(document, publishRequest.user()))
                .isPresent();
        owning.decide(publishRequest, decision -> {
            if (decision instanceof OwnerDecision.Granted granted) {
                EntityTag tag = EntityTag.fresh(events.feature(), events.loop());
                incoming.acknowledge(tag.granting(request.expires().orElseThrow()));
                // The standard answers first, and then drops a document about something else.
                if (!mismatched) {
                    owning.apply(publishRequest, granted, Optional.of(tag));
                }
            } else {
                incoming.respond(((OwnerDecision.Refused) decision).response());
            }
        });
    }

    void subscribe(IncomingRequest incoming, SubscriptionTarget requested) {
        Optional<SipResponse> tooBrief = Lifetimes.refusalIfTooBrief(incoming.request());
        boolean holds = !owning.holders(
                        requested.resource(), requested.subscriber().orElseThrow())
                .isEmpty();
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (holds && !Lifetimes.isZero(incoming.request())) {
            // A refusal would cost the user what they hold, so a policy's failure must not cause one.
            notifier.resume(incoming, requested);
        } else {
            notifier.subscribe(incoming, requested);
        }
    }

    void changed(Uri target, UserId user, Optional<String> pId) {
        subscriptions(target, user).forEach(subscription -> notifier.changed(subscription, pId));
    }

    private List<SubscriptionRecord> subscriptions(Uri target, UserId user) {
        List<SubscriptionRecord> all = notifier.by(user);
        return all.isEmpty()
                ? all
                : all.stream()
                        .filter(one -> one.interest().resource().equals(target))
                        .toList();
    }

    @Override
    public void authorise(SubscriptionTarget requested, AuthorisationCheck check) {
        UserId user = requested.subscriber().orElseThrow();
        if (events.site().peerServing(user.uri()).isEmpty()) {
            check.answer(SipResponse.FORBIDDEN);
        } else {
            rules.authorise(requested.resource(), user, check);
        }
    }

    @Override
    public Optional<Body> state(NotifyTrigger trigger) {
        Uri target = trigger.interest().resource();
        OwnerState ownerState =
                owning.stateOf(target, trigger.interest().subscriber().orElseThrow(), trigger.cause());
        Presence.Tuple tuple = format.tuple(ownerState.user(), ownerState.holders(), ownerState.expires());
        return Optional.of(Body.of(format.document(target, tuple, ownerState.pId())));
    }

    /** A serving server that has lost its subscription has lost its entry too, and would never withdraw it. */
    @Override
    public void ended(SubscriptionRecord subscription, boolean forgotten) {
        Uri target = subscription.interest().resource();
        UserId user = subscription.interest().subscriber().orElseThrow();
        if (forgotten && subscriptions(target, user).isEmpty()) {
            owning.set(target, user, Set.of());
        }
    }
}
