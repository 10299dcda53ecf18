package org.callsign.events.claims;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EntityTag;
import org.callsign.events.EventPackage;
import org.callsign.events.Events;
import org.callsign.events.Interest;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Turns;
import org.callsign.sip.Expires;
import org.callsign.sip.Incoming;
import org.callsign.sip.Response;

/**
 * The owning side: judges bids, from this server or a peer alike, and reports each change to whoever serves the user
 * (TS 24.379 9.2.2.3, 9A.2.2.3). Used on the loop.
 */
public final class Owning implements Owner {
    private final Events events;
    private final Rules rules;
    private final Holdings holdings;
    private final OwnerDesk desk;
    private final Turns<UserId> turns;
    private Optional<Claimant> claimant = Optional.empty();

    /** What differs between affiliation and aliases. */
    public interface Rules {
        /** Gives one ruling, in a step in which it is true of the present holdings. */
        void judge(Bid bid, Turns.Turn turn, Consumer<Ruling> ruling);

        /** Whether a user's server may follow the user's standing; as {@link EventPackage#authorise}. */
        void authorise(Uri target, UserId user, AuthorisationCheck check);

        /** A user's holders have changed. */
        void changed(Uri target, UserId user, Set<String> before, Set<String> after, boolean displaced);
    }

    /** @param name the stem of its tables' names */
    public Owning(Events events, String name, Forms forms, Rules rules) {
        this.events = events;
        this.rules = rules;
        holdings = new Holdings(events.loop().table(name + "-holdings", Holding.class));
        desk = new OwnerDesk(events, name + "-servers", forms, this, rules);
        turns = new Turns<>(events.loop());
    }

    public void start() {
        desk.start();
    }

    /** Handles a peer's PUBLISH. */
    public void publish(Incoming incoming) {
        desk.publish(incoming, holdings);
    }

    /** Handles a peer's SUBSCRIBE for one user's standing. */
    public void subscribe(Incoming incoming, Uri target, UserId user) {
        desk.subscribe(incoming, Interest.of(target, user));
    }

    /** The holdings of a target, the longest-standing first. */
    public List<Holding> of(Uri target) {
        return holdings.of(target);
    }

    public List<UserId> users(Uri target) {
        return of(target).stream().map(Holding::user).toList();
    }

    public Set<String> holders(Uri target, UserId user) {
        return holdings.of(target, user).map(Holding::holders).orElse(Set.of());
    }

    /** The targets that anyone holds. */
    public List<Uri> targets() {
        return holdings.targets();
    }

    /** The targets that a user holds, the longest-standing first. */
    public List<Uri> targets(UserId user) {
        return holdings.targets(user);
    }

    /** How many users hold a target. */
    public int count(Uri target) {
        return holdings.count(target);
    }

    /** Runs work for a user after that user's earlier bids. */
    public void inTurn(UserId user, Consumer<Turns.Turn> work) {
        turns.take(user, work);
    }

    /** Changes a user's holders on the owner's own account, and tells the user's server. */
    public void set(Uri target, UserId user, Set<String> holders) {
        Optional<Holding> old = holdings.of(target, user);
        change(target, user, holders, old.filter(Holding::byPolicy).isPresent(), old.flatMap(Holding::tag), false);
        report(target, user);
    }

    @Override
    public void publish(Bid bid, Reply<Response> answer) {
        judge(bid, ruling -> {
            if (ruling instanceof Ruling.Granted granted) {
                apply(bid, granted, Optional.empty());
                answer.send(Response.OK);
            } else {
                answer.send(((Ruling.Refused) ruling).response());
            }
        });
    }

    void judge(Bid bid, Consumer<Ruling> ruling) {
        turns.take(bid.user(), turn -> rules.judge(bid, turn, ruling));
    }

    void apply(Bid bid, Ruling.Granted granted, Optional<EntityTag> tag) {
        granted.displaced().ifPresent(loser -> {
            change(bid.target(), loser, Set.of(), false, Optional.empty(), true);
            report(bid.target(), loser);
        });
        change(bid.target(), bid.user(), granted.holders(), granted.byPolicy(), tag, false);
        report(bid.target(), bid.user(), bid.pId());
    }

    private void change(
            Uri target,
            UserId user,
            Set<String> holders,
            boolean byPolicy,
            Optional<EntityTag> tag,
            boolean displaced) {
        Optional<Holding> old = holdings.of(target, user);
        if (holders.isEmpty()) {
            old.ifPresent(holdings::remove);
        } else {
            Instant expires = Expires.after(events.loop().now(), Expires.MAX);
            long seniority = old.map(Holding::seniority).orElseGet(holdings::nextSeniority);
            holdings.put(new Holding(target, user, Set.copyOf(holders), expires, seniority, byPolicy, tag));
        }
        Set<String> before = old.map(Holding::holders).orElse(Set.of());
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

    Standing standing(Uri target, UserId user, Optional<String> pId) {
        return new Standing(
                target, user, holders(target, user), holdings.of(target, user).map(Holding::expires), pId);
    }

    void reportTo(Claimant serving) {
        claimant = Optional.of(serving);
    }
}
