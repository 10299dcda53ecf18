package org.callsign.events.publication;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.events.EntityTag;
import org.callsign.events.EventFramework;
import org.callsign.events.Lifetimes;
import org.callsign.events.PeerRequest;
import org.callsign.events.Subscriber;
import org.callsign.events.SubscriberEventPackage;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.TerminationReason;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/** Speaks to owners at peers by PUBLISH and SUBSCRIBE (TS 24.379 9.2.2.2.6, 9.2.2.2.7, 9A.2.2.2.6, 9A.2.2.2.7). */
final class RemoteOwner implements Owner, SubscriberEventPackage {
    /**
     * A PUBLISH can take effect after its sender has given up. So a subscription outlasts its claim by this, and then
     * until the owner has said that it holds nothing.
     */
    private static final Duration LINGER = SipTimers.TRANSACTION.multipliedBy(2);

    private final EventFramework events;
    private final OwnerPidfFormat ownerPidfFormat;
    private final ServingSide servingSide;
    private final Subscriber subscriber;
    private final OwnerEntityTags tags;
    private final Map<SubscriptionTarget, Timer> lingering = new HashMap<>();
    private final Set<SubscriptionTarget> leaving = new HashSet<>();

    RemoteOwner(EventFramework events, String name, OwnerPidfFormat ownerPidfFormat, ServingSide servingSide) {
        this.events = events;
        this.ownerPidfFormat = ownerPidfFormat;
        this.servingSide = servingSide;
        subscriber = events.subscriber(name + "-at-owners", this);
        tags = new OwnerEntityTags(
                events.loop().table(name + "-tags-at-owners", OwnerEntityTags.StoredEntityTag.class));
    }

    void start() {
        subscriber
                .interests()
                .forEach(subscriptionTarget ->
                        servingSide.releaseIfUnclaimed(user(subscriptionTarget), subscriptionTarget.resource()));
    }

    @Override
    public void publish(PublishRequest publishRequest, Reply<SipResponse> answer) {
        SubscriptionTarget subscriptionTarget = kept(publishRequest.target(), publishRequest.user());
        subscriber.follow(subscriptionTarget);
        Presence.Tuple tuple = ownerPidfFormat
                .tuple(publishRequest.user(), publishRequest.holders(), Optional.empty())
                .withTakeOver(publishRequest.takeOver());
        Body body = Body.of(
                subscriptionTarget.info(),
                ownerPidfFormat.document(publishRequest.target(), tuple, publishRequest.pId()));
        PeerRequest publish = PeerRequest.toOwner("PUBLISH", publishRequest.target(), events.site(), body)
                .orElseThrow()
                .presence()
                .with("Expires", Long.toString(publishRequest.holders().isEmpty() ? 0 : Expires.MAX));
        // The owner must never hold what a crash would make this server forget.
        events.loop().afterCommit(() -> send(publish, subscriptionTarget, answer));
    }

    /** RFC 3903 clause 4: a publication is changed by its entity tag, and made afresh if the owner has lost that. */
    private void send(PeerRequest publish, SubscriptionTarget subscriptionTarget, Reply<SipResponse> answer) {
        Optional<String> tag = tags.of(subscriptionTarget);
        tag.map(known -> publish.with("SIP-If-Match", known)).orElse(publish).sendInTurn(events, response -> {
            if (response.status() == EntityTag.UNKNOWN.status() && tag.isPresent()) {
                tags.forget(subscriptionTarget);
                send(publish, subscriptionTarget, answer);
                return;
            }
            if (response.success()) {
                response.headers()
                        .text("SIP-ETag")
                        .filter(given -> !Lifetimes.isZero(publish.request()))
                        .ifPresentOrElse(
                                given -> tags.put(subscriptionTarget, given), () -> tags.forget(subscriptionTarget));
            }
            answer.send(response);
        });
    }

    @Override
    public void report(Uri target, UserId user) {
        subscriber.refresh(kept(target, user));
    }

    @Override
    public void release(Uri target, UserId user) {
        tags.forget(SubscriptionTarget.of(target, user));
        if (!subscriber.follows(SubscriptionTarget.of(target, user))) {
            return;
        }
        lingering.computeIfAbsent(
                SubscriptionTarget.of(target, user),
                subscriptionTarget -> events.loop().after(LINGER, () -> {
                    leaving.add(subscriptionTarget);
                    subscriber.refresh(subscriptionTarget);
                }));
    }

    private SubscriptionTarget kept(Uri target, UserId user) {
        SubscriptionTarget subscriptionTarget = SubscriptionTarget.of(target, user);
        stopLingering(subscriptionTarget);
        return subscriptionTarget;
    }

    private void stopLingering(SubscriptionTarget subscriptionTarget) {
        Optional.ofNullable(lingering.remove(subscriptionTarget)).ifPresent(Timer::cancel);
        leaving.remove(subscriptionTarget);
    }

    @Override
    public Optional<PeerRequest> subscribe(SubscriptionTarget subscriptionTarget) {
        UserId user = user(subscriptionTarget);
        Body body = Body.of(subscriptionTarget.info(), SimpleFilter.ofTuple(ownerPidfFormat.kind(), user.toString()));
        return PeerRequest.toOwner("SUBSCRIBE", subscriptionTarget.resource(), events.site(), body)
                .map(PeerRequest::presence);
    }

    @Override
    public void checkStored(SubscriptionTarget subscriptionTarget) {
        if (subscriptionTarget.subscriber().isEmpty()) {
            throw new IllegalArgumentException("it names no user");
        }
    }

    @Override
    public boolean storesState() {
        return true;
    }

    @Override
    public void notified(SubscriptionTarget subscriptionTarget, SipRequest notify) {
        notify.part(Presence.class)
                .filter(presence -> presence.entity().equals(subscriptionTarget.resource()))
                .map(presence ->
                        ownerPidfFormat.read(presence, subscriptionTarget.resource(), user(subscriptionTarget)))
                .ifPresent(standing -> {
                    servingSide.reported(standing);
                    if (leaving.contains(subscriptionTarget)) {
                        stopLingering(subscriptionTarget);
                        subscriber.unfollow(subscriptionTarget);
                    }
                });
    }

    @Override
    public void renewed(SubscriptionTarget subscriptionTarget) {
        servingSide.bidAgain(user(subscriptionTarget), subscriptionTarget.resource());
    }

    @Override
    public void ended(SubscriptionTarget subscriptionTarget, TerminationReason why) {
        stopLingering(subscriptionTarget);
        servingSide.cutOff(user(subscriptionTarget), subscriptionTarget.resource());
    }

    private static UserId user(SubscriptionTarget subscriptionTarget) {
        return subscriptionTarget.subscriber().orElseThrow();
    }
}
