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
 * The owning side: decides publications, from this server or a peer alike, and reports each change to the user's
 * serving server (TS 24.379 9.2.2.3, 9A.2.2.3). Used on the loop.
 */
public final class OwningSide implements Owner {
    private final EventFramework events;
    private final Rules rules;
    private final OwnerEntries entries;
    private final OwnerSipEndpoint sipEndpoint;
    private final PerKeySerialiser<UserId> serialiser;
    private Optional<ServingSide> servingSide = Optional.empty();

    /** What differs between affiliation and aliases. */
    public interface Rules {
        /** Gives exactly one decision, which must be valid for the entries as they are in the step that gives it. */
        void decide(PublishRequest request, PerKeySerialiser.Turn turn, Consumer<OwnerDecision> decision);

        /** Whether a user's server may subscribe to the user's state; as {@link EventPackage#authorise}. */
        void authorise(Uri target, UserId user, AuthorisationCheck check);

        /** A user's holders have changed. */
        void changed(Uri target, UserId user, Set<String> before, Set<String> after, boolean displaced);
    }

    /** @param name the prefix of the names of its tables */
    public OwningSide(EventFramework events, String name, OwnerPidfFormat format, Rules rules) {
        this.events = events;
        this.rules = rules;
        entries = new OwnerEntries(events.loop().table(name + "-holdings", OwnerEntry.class));
        sipEndpoint = new OwnerSipEndpoint(events, name + "-servers", format, this, rules);
        serialiser = new PerKeySerialiser<>(events.loop());
    }

    public void start() {
        sipEndpoint.start();
    }

    /** Handles a peer's PUBLISH. */
    public void publish(IncomingRequest incoming) {
        sipEndpoint.publish(incoming, entries);
    }

    /** Handles a peer's SUBSCRIBE for one user's state. */
    public void subscribe(IncomingRequest incoming, Uri target, UserId user) {
        sipEndpoint.subscribe(incoming, SubscriptionTarget.of(target, user));
    }

    /** The entries of a target, the oldest first. */
    public List<OwnerEntry> of(Uri target) {
        return entries.of(target);
    }

    public List<UserId> users(Uri target) {
        return of(target).stream().map(OwnerEntry::user).toList();
    }

    public Set<String> holders(Uri target, UserId user) {
        return entries.of(target, user).map(OwnerEntry::holders).orElse(Set.of());
    }

    /** The targets that anyone holds. */
    public List<Uri> targets() {
        return entries.targets();
    }

    /** The targets that a user holds, the oldest first. */
    public List<Uri> targets(UserId user) {
        return entries.targets(user);
    }

    /** How many users hold a target. */
    public int count(Uri target) {
        return entries.count(target);
    }

    /** Runs work for a user once that user's earlier publications are decided. */
    public void inTurn(UserId user, Consumer<PerKeySerialiser.Turn> work) {
        serialiser.take(user, work);
    }

    /** Changes a user's holders without a PUBLISH, and tells the user's server. */
    public void set(Uri target, UserId user, Set<String> holders) {
        Optional<OwnerEntry> old = entries.of(target, user);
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
    public void publish(PublishRequest request, Reply<SipResponse> answer) {
        decide(request, decision -> {
            if (decision instanceof OwnerDecision.Granted granted) {
                apply(request, granted, Optional.empty());
                answer.send(SipResponse.OK);
            } else {
                answer.send(((OwnerDecision.Refused) decision).response());
            }
        });
    }

    void decide(PublishRequest request, Consumer<OwnerDecision> decision) {
        serialiser.take(request.user(), turn -> rules.decide(request, turn, decision));
    }

    void apply(PublishRequest request, OwnerDecision.Granted granted, Optional<EntityTag> tag) {
        granted.displaced().ifPresent(displaced -> {
            change(request.target(), displaced, Set.of(), false, Optional.empty(), true);
            report(request.target(), displaced);
        });
        change(request.target(), request.user(), granted.holders(), granted.byPolicy(), tag, false);
        report(request.target(), request.user(), request.pId());
    }

    private void change(
            Uri target,
            UserId user,
            Set<String> holders,
            boolean byPolicy,
            Optional<EntityTag> tag,
            boolean displaced) {
        Optional<OwnerEntry> old = entries.of(target, user);
        if (holders.isEmpty()) {
            old.ifPresent(entries::remove);
        } else {
            Instant expires = Expires.after(events.loop().now(), Expires.MAX);
            long seniority = old.map(OwnerEntry::seniority).orElseGet(entries::nextSeniority);
            entries.put(new OwnerEntry(target, user, Set.copyOf(holders), expires, seniority, byPolicy, tag));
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
        sipEndpoint.changed(target, user, pId);
        if (events.site().peerServing(user.uri()).isEmpty()) {
            events.loop().execute(() -> servingSide.ifPresent(serving -> serving.reported(stateOf(target, user, pId))));
        }
    }

    @Override
    public void release(Uri target, UserId user) {
        // This server's own serving side hears of every change, and so has no subscription to end.
    }

    OwnerState stateOf(Uri target, UserId user, Optional<String> pId) {
        return new OwnerState(
                target, user, holders(target, user), entries.of(target, user).map(OwnerEntry::expires), pId);
    }

    void reportTo(ServingSide serving) {
        servingSide = Optional.of(serving);
    }
}
