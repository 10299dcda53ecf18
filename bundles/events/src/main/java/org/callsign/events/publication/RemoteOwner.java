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
     * A PUBLISH can take effect after its sender has given up. So a subscription is kept for this long after its last
     * entry has gone, and then until the owner has reported that it holds nothing.
     */
    private static final Duration LINGER = SipTimers.TRANSACTION.multipliedBy(2);

    private final EventFramework events;
    private final OwnerPidfFormat format;
    private final ServingSide servingSide;
    private final Subscriber subscriber;
    private final OwnerEntityTags tags;
    private final Map<SubscriptionTarget, Timer> lingering = new HashMap<>();
    private final Set<SubscriptionTarget> leaving = new HashSet<>();

    RemoteOwner(EventFramework events, String name, OwnerPidfFormat format, ServingSide servingSide) {
        this.events = events;
        this.format = format;
        this.servingSide = servingSide;
        subscriber = events.subscriber(name + "-at-owners", this);
        tags = new OwnerEntityTags(
                events.loop().table(name + "-tags-at-owners", OwnerEntityTags.StoredEntityTag.class));
    }

    void start() {
        subscriber
                .interests()
                .forEach(subscription -> servingSide.releaseIfUnused(user(subscription), subscription.resource()));
    }

    @Override
    public void publish(PublishRequest publishRequest, Reply<SipResponse> answer) {
        SubscriptionTarget subscription = retain(publishRequest.target(), publishRequest.user());
        subscriber.follow(subscription);
        Presence.Tuple tuple = format.tuple(publishRequest.user(), publishRequest.holders(), Optional.empty())
                .withTakeOver(publishRequest.takeOver());
        Body body = Body.of(subscription.info(), format.document(publishRequest.target(), tuple, publishRequest.pId()));
        PeerRequest publish = PeerRequest.toOwner("PUBLISH", publishRequest.target(), events.site(), body)
                .orElseThrow()
                .presence()
                .with("Expires", Long.toString(publishRequest.holders().isEmpty() ? 0 : Expires.MAX));
        // The owner must never hold what a crash would make this server forget.
        events.loop().afterCommit(() -> send(publish, subscription, answer));
    }

    /** RFC 3903 clause 4: a publication is changed by its entity tag, and made afresh if the owner has lost that. */
    private void send(PeerRequest publish, SubscriptionTarget subscription, Reply<SipResponse> answer) {
        Optional<String> tag = tags.of(subscription);
        tag.map(known -> publish.with("SIP-If-Match", known)).orElse(publish).sendQueued(events, response -> {
            if (response.status() == EntityTag.UNKNOWN.status() && tag.isPresent()) {
                tags.forget(subscription);
                send(publish, subscription, answer);
                return;
            }
            if (response.success()) {
                response.headers()
                        .text("SIP-ETag")
                        .filter(given -> !Lifetimes.isZero(publish.request()))
                        .ifPresentOrElse(given -> tags.put(subscription, given), () -> tags.forget(subscription));
            }
            answer.send(response);
        });
    }

    @Override
    public void report(Uri target, UserId user) {
        subscriber.refresh(retain(target, user));
    }

    @Override
    public void release(Uri target, UserId user) {
        tags.forget(SubscriptionTarget.of(target, user));
        if (!subscriber.follows(SubscriptionTarget.of(target, user))) {
            return;
        }
        lingering.computeIfAbsent(
                SubscriptionTarget.of(target, user),
                subscription -> events.loop().after(LINGER, () -> {
                    leaving.add(subscription);
                    subscriber.refresh(subscription);
                }));
    }

    private SubscriptionTarget retain(Uri target, UserId user) {
        SubscriptionTarget subscription = SubscriptionTarget.of(target, user);
        stopLingering(subscription);
        return subscription;
    }

    private void stopLingering(SubscriptionTarget subscription) {
        Optional.ofNullable(lingering.remove(subscription)).ifPresent(Timer::cancel);
        leaving.remove(subscription);
    }

    @Override
    public Optional<PeerRequest> subscribe(SubscriptionTarget subscription) {
        UserId user = user(subscription);
        Body body = Body.of(subscription.info(), SimpleFilter.ofTuple(format.kind(), user.toString()));
        return PeerRequest.toOwner("SUBSCRIBE", subscription.resource(), events.site(), body)
                .map(PeerRequest::presence);
    }

    @Override
    public void checkStored(SubscriptionTarget subscription) {
        if (subscription.subscriber().isEmpty()) {
            throw new IllegalArgumentException("it names no user");
        }
    }

    @Override
    public boolean storesState() {
        return true;
    }

    @Override
    public void notified(SubscriptionTarget subscription, SipRequest notify) {
        notify.part(Presence.class)
                .filter(presence -> presence.entity().equals(subscription.resource()))
                .map(presence -> format.read(presence, subscription.resource(), user(subscription)))
                .ifPresent(ownerState -> {
                    servingSide.reported(ownerState);
                    if (leaving.contains(subscription)) {
                        stopLingering(subscription);
                        subscriber.unfollow(subscription);
                    }
                });
    }

    @Override
    public void renewed(SubscriptionTarget subscription) {
        servingSide.republish(user(subscription), subscription.resource());
    }

    @Override
    public void ended(SubscriptionTarget subscription, TerminationReason why) {
        stopLingering(subscription);
        servingSide.subscriptionEnded(user(subscription), subscription.resource());
    }

    private static UserId user(SubscriptionTarget subscription) {
        return subscription.subscriber().orElseThrow();
    }
}
