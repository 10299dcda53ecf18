package org.callsign.events.claims;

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
import org.callsign.events.Events;
import org.callsign.events.Follower;
import org.callsign.events.Interest;
import org.callsign.events.Lifetimes;
import org.callsign.events.Subscriber;
import org.callsign.events.Termination;
import org.callsign.events.ToPeer;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;

/** Speaks to owners at peers by PUBLISH and SUBSCRIBE (TS 24.379 9.2.2.2.6, 9.2.2.2.7, 9A.2.2.2.6, 9A.2.2.2.7). */
final class RemoteOwner implements Owner, Follower {
    /**
     * A PUBLISH can take effect after its sender has given up. So a subscription outlasts its claim by this, and then
     * until the owner has said that it holds nothing.
     */
    private static final Duration LINGER = Timeouts.TRANSACTION.multipliedBy(2);

    private final Events events;
    private final Forms forms;
    private final Claimant claimant;
    private final Subscriber subscriber;
    private final OwnerEntityTags tags;
    private final Map<Interest, Timer> lingering = new HashMap<>();
    private final Set<Interest> leaving = new HashSet<>();

    RemoteOwner(Events events, String name, Forms forms, Claimant claimant) {
        this.events = events;
        this.forms = forms;
        this.claimant = claimant;
        subscriber = events.subscriber(name + "-at-owners", this);
        tags = new OwnerEntityTags(
                events.loop().table(name + "-tags-at-owners", OwnerEntityTags.StoredEntityTag.class));
    }

    void start() {
        subscriber.interests().forEach(interest -> claimant.releaseIfUnclaimed(user(interest), interest.resource()));
    }

    @Override
    public void publish(Bid bid, Reply<Response> answer) {
        Interest interest = kept(bid.target(), bid.user());
        subscriber.follow(interest);
        Presence.Tuple tuple =
                forms.tuple(bid.user(), bid.holders(), Optional.empty()).withTakeOver(bid.takeOver());
        Body body = Body.of(interest.info(), forms.document(bid.target(), tuple, bid.pId()));
        ToPeer publish = ToPeer.toOwner("PUBLISH", bid.target(), events.site(), body)
                .orElseThrow()
                .presence()
                .with("Expires", Long.toString(bid.holders().isEmpty() ? 0 : Expires.MAX));
        // The owner must never hold what a crash would make this server forget.
        events.loop().afterCommit(() -> send(publish, interest, answer));
    }

    /** RFC 3903 clause 4: a publication is changed by its entity tag, and made afresh if the owner has lost that. */
    private void send(ToPeer publish, Interest interest, Reply<Response> answer) {
        Optional<String> tag = tags.of(interest);
        tag.map(known -> publish.with("SIP-If-Match", known)).orElse(publish).sendInTurn(events, response -> {
            if (response.status() == EntityTag.UNKNOWN.status() && tag.isPresent()) {
                tags.forget(interest);
                send(publish, interest, answer);
                return;
            }
            if (response.success()) {
                response.headers()
                        .text("SIP-ETag")
                        .filter(given -> !Lifetimes.isZero(publish.request()))
                        .ifPresentOrElse(given -> tags.put(interest, given), () -> tags.forget(interest));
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
        tags.forget(Interest.of(target, user));
        if (!subscriber.follows(Interest.of(target, user))) {
            return;
        }
        lingering.computeIfAbsent(
                Interest.of(target, user),
                interest -> events.loop().after(LINGER, () -> {
                    leaving.add(interest);
                    subscriber.refresh(interest);
                }));
    }

    private Interest kept(Uri target, UserId user) {
        Interest interest = Interest.of(target, user);
        stopLingering(interest);
        return interest;
    }

    private void stopLingering(Interest interest) {
        Optional.ofNullable(lingering.remove(interest)).ifPresent(Timer::cancel);
        leaving.remove(interest);
    }

    @Override
    public Optional<ToPeer> subscribe(Interest interest) {
        UserId user = user(interest);
        Body body = Body.of(interest.info(), SimpleFilter.ofTuple(forms.kind(), user.toString()));
        return ToPeer.toOwner("SUBSCRIBE", interest.resource(), events.site(), body)
                .map(ToPeer::presence);
    }

    @Override
    public void checkStored(Interest interest) {
        if (interest.subscriber().isEmpty()) {
            throw new IllegalArgumentException("it names no user");
        }
    }

    @Override
    public boolean storesState() {
        return true;
    }

    @Override
    public void notified(Interest interest, Request notify) {
        notify.part(Presence.class)
                .filter(presence -> presence.entity().equals(interest.resource()))
                .map(presence -> forms.read(presence, interest.resource(), user(interest)))
                .ifPresent(standing -> {
                    claimant.reported(standing);
                    if (leaving.contains(interest)) {
                        stopLingering(interest);
                        subscriber.unfollow(interest);
                    }
                });
    }

    @Override
    public void renewed(Interest interest) {
        claimant.bidAgain(user(interest), interest.resource());
    }

    @Override
    public void ended(Interest interest, Termination why) {
        stopLingering(interest);
        claimant.cutOff(user(interest), interest.resource());
    }

    private static UserId user(Interest interest) {
        return interest.subscriber().orElseThrow();
    }
}
