package org.callsign.events.publication;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EntityTag;
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.SubscriptionTarget;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.kernel.Reply;
import org.callsign.sip.Expires;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipResponse;

/**
 * The owning side: judges bids, from this server or a peer alike, and reports each change to whoever serves the user
 * (TS 24.379 9.2.2.3, 9A.2.2.3). Used on the loop.
 */
public final class OwningSide implements Owner {
    private final EventFramework events;
    private final Rules rules;
    private final OwnerEntries ownerEntries;
    private final OwnerSipEndpoint desk;
    private final PerKeySerialiser<UserId> perKeySerialiser;
    private Optional<ServingSide> claimant = Optional.empty();

    /** What differs between affiliation and aliases. */
    public interface Rules {
        /** Gives one ruling, in a step in which it is true of the present holdings. */
        void judge(PublishRequest publishRequest, PerKeySerialiser.Turn turn, Consumer<OwnerDecision> ruling);

        /** Whether a user's server may follow the user's standing; as {@link EventPackage#authorise}. */
        void authorise(Uri target, UserId user, AuthorisationCheck check);

        /** A user's holders have changed. */
        void changed(Uri target, UserId user, Set<String> before, Set<String> after, boolean displaced);
    }

    /** @param name the stem of its tables' names */
    public OwningSide(EventFramework events, String name, OwnerPidfFormat ownerPidfFormat, Rules rules) {
        this.events = events;
        this.rules = rules;
        ownerEntries = new OwnerEntries(events.loop().table(name + "-holdings", OwnerEntry.class));
        desk = new OwnerSipEndpoint(events, name + "-servers", ownerPidfFormat, this, rules);
        perKeySerialiser = new PerKeySerialiser<>(events.loop());
    }

    public void start() {
        desk.start();
    }

    /** Handles a peer's PUBLISH. */
    public void publish(IncomingRequest incoming) {
        desk.publish(incoming, ownerEntries);
    }

    /** Handles a peer's SUBSCRIBE for one user's standing. */
    public void subscribe(IncomingRequest incoming, Uri target, UserId user) {
        desk.subscribe(incoming, SubscriptionTarget.of(target, user));
    }

    /** The holdings of a target, the longest-standing first. */
    public List<OwnerEntry> of(Uri target) {
        return ownerEntries.of(target);
    }

    public List<UserId> users(Uri target) {
        return of(target).stream().map(OwnerEntry::user).toList();
    }

    public Set<String> holders(Uri target, UserId user) {
        return ownerEntries.of(target, user).map(OwnerEntry::holders).orElse(Set.of());
    }

    /** The targets that anyone holds. */
    public List<Uri> targets() {
        return ownerEntries.targets();
    }

    /** The targets that a user holds, the longest-standing first. */
    public List<Uri> targets(UserId user) {
        return ownerEntries.targets(user);
    }

    /** How many users hold a target. */
    public int count(Uri target) {
        return ownerEntries.count(target);
    }

    /** Runs work for a user after that user's earlier bids. */
    public void inTurn(UserId user, Consumer<PerKeySerialiser.Turn> work) {
        perKeySerialiser.take(user, work);
    }

    /** Changes a user's holders on the owner's own account, and tells the user's server. */
    public void set(Uri target, UserId user, Set<String> holders) {
        Optional<OwnerEntry> old = ownerEntries.of(target, user);
        change(
                target,
                user,
                holders,
                old.filter(OwnerEntry::byPolicy).isPresent(),
                old.flatMap(OwnerEntry::tag),
                false);
        report(target, user);
    }

    @Override
    public void publish(PublishRequest publishRequest, Reply<SipResponse> answer) {
        judge(publishRequest, ruling -> {
            if (ruling instanceof OwnerDecision.Granted granted) {
                apply(publishRequest, granted, Optional.empty());
                answer.send(SipResponse.OK);
            } else {
                answer.send(((OwnerDecision.Refused) ruling).response());
            }
        });
    }

    void judge(PublishRequest publishRequest, Consumer<OwnerDecision> ruling) {
        perKeySerialiser.take(publishRequest.user(), turn -> rules.judge(publishRequest, turn, ruling));
    }

    void apply(PublishRequest publishRequest, OwnerDecision.Granted granted, Optional<EntityTag> tag) {
        granted.displaced().ifPresent(loser -> {
            change(publishRequest.target(), loser, Set.of(), false, Optional.empty(), true);
            report(publishRequest.target(), loser);
        });
        change(publishRequest.target(), publishRequest.user(), granted.holders(), granted.byPolicy(), tag, false);
        report(publishRequest.target(), publishRequest.user(), publishRequest.pId());
    }

    private void change(
            Uri target,
            UserId user,
            Set<String> holders,
            boolean byPolicy,
            Optional<EntityTag> tag,
            boolean displaced) {
        Optional<OwnerEntry> old = ownerEntries.of(target, user);
        if (holders.isEmpty()) {
            old.ifPresent(ownerEntries::remove);
        } else {
            Instant expires = Expires.after(events.loop().now(), Expires.MAX);
            long seniority = old.map(OwnerEntry::seniority).orElseGet(ownerEntries::nextSeniority);
            ownerEntries.put(new OwnerEntry(target, user, Set.copyOf(holders), expires, seniority, byPolicy, tag));
        }
        Set<String> before = old.map(OwnerEntry::holders).orElse(Set.of());
        if (!before.equals(holders)) {
            rules.changed(target, user, before, holders, displaced);
        }
    }

    @Override
    public void report(Uri target, UserId user) {
        report(target, user, Optional.empty());
    }

    private void report(Uri target, UserId user, Optional<String> pId) {
        desk.changed(target, user, pId);
        if (events.site().peerServing(user.uri()).isEmpty()) {
            events.loop().execute(() -> claimant.ifPresent(serving -> serving.reported(standing(target, user, pId))));
        }
    }

    @Override
    public void release(Uri target, UserId user) {
        // This server's own serving side hears of every change, and so has no subscription to end.
    }

    OwnerState standing(Uri target, UserId user, Optional<String> pId) {
        return new OwnerState(
                target,
                user,
                holders(target, user),
                ownerEntries.of(target, user).map(OwnerEntry::expires),
                pId);
    }

    void reportTo(ServingSide serving) {
        claimant = Optional.of(serving);
    }
}
