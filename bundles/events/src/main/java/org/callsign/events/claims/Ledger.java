package org.callsign.events.claims;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.EntityTag;
import org.callsign.events.claims.Claim.Status;
import org.callsign.sip.Expires;
import org.callsign.sip.Timeouts;

/** A user's claims, and the publications that stated them. Its methods are pure. */
public record Ledger(UserId user, List<Claim> claims, List<Publication> publications) {
    /** 2 × timer F. */
    private static final Duration WITHDRAWAL = Timeouts.TRANSACTION.multipliedBy(2);

    private static final int MOST_CLIENTS = 64;

    /**
     * A client's publication.
     *
     * @param loggedOn whether the client was, so that its absence means a log-off; another user can publish for any
     */
    public record Publication(String client, EntityTag tag, boolean loggedOn) {}

    /** What a client may see. */
    public List<Claim> visible(Instant now) {
        List<Claim> visible = new ArrayList<>(claims);
        visible.removeIf(claim -> !claim.expires().isAfter(now));
        return visible;
    }

    /** The targets that are wanted, the oldest first. */
    public Set<Uri> wantedTargets() {
        Set<Uri> targets = new LinkedHashSet<>();
        for (Claim claim : claims) {
            if (claim.wanted()) {
                targets.add(claim.target());
            }
        }
        return targets;
    }

    /** The holders that want a target. */
    public Set<String> wanted(Uri target) {
        Set<String> holders = new LinkedHashSet<>(2);
        for (Claim claim : claims) {
            if (claim.wanted() && claim.isFor(target)) {
                holders.add(claim.holder());
            }
        }
        return holders;
    }

    public boolean has(Uri target, Predicate<Claim> test) {
        for (Claim claim : claims) {
            if (claim.isFor(target) && test.test(claim)) {
                return true;
            }
        }
        return false;
    }

    /** The targets that the owner has granted. */
    public Stream<Uri> granted() {
        return claims.stream().filter(claim -> claim.status() == Status.GRANTED).map(Claim::target);
    }

    /** With these targets as the holder's whole list (9.2.2.2.3 step 13, 9A.2.2.2.3 step 11). */
    public Ledger rewritten(String holder, Collection<Uri> listed, Status asked, Instant now, Instant expires) {
        Set<Uri> kept = new HashSet<>(listed);
        return without(claim -> claim.status() == Status.OFFERED)
                .withdrawn(claim -> claim.holder().equals(holder) && !kept.contains(claim.target()), now)
                .adding(holder, listed, asked, expires);
    }

    /** With these targets added to the holder's list. Those that it has keep their status, but for a take-over. */
    public Ledger adding(String holder, Collection<Uri> listed, Status asked, Instant expires) {
        Set<Uri> fresh = new LinkedHashSet<>(listed);
        List<Claim> next = new ArrayList<>(claims.size() + fresh.size());
        for (Claim claim : claims) {
            if (!claim.holder().equals(holder) || !fresh.contains(claim.target())) {
                next.add(claim);
            } else if (claim.wanted()) {
                fresh.remove(claim.target());
                next.add(claim.as(claim.status() == Status.PENDING ? asked : claim.status(), expires));
            }
        }
        fresh.forEach(target -> next.add(new Claim(target, holder, asked, expires)));
        return with(next);
    }

    /** With the wanted claims that match given up. */
    public Ledger withdrawn(Predicate<Claim> which, Instant now) {
        Instant until = Expires.after(now, WITHDRAWAL.toSeconds());
        return mapped(claim -> claim.wanted() && which.test(claim), claim -> claim.as(Status.WITHDRAWING, until));
    }

    /** With only these targets wanted. A claim on another that is new since the earlier ledger was never made. */
    public Ledger keepingOnly(Set<Uri> kept, Ledger earlier, Instant now) {
        Predicate<Claim> surplus = claim -> claim.wanted() && !kept.contains(claim.target());
        return without(surplus.and(claim ->
                        !earlier.has(claim.target(), old -> old.holder().equals(claim.holder()))))
                .withdrawn(surplus, now);
    }

    /** With the claims that match gone from the client's sight, while the owner is still to be told. */
    Ledger abandoned(Predicate<Claim> which) {
        return mapped(which, claim -> claim.as(Status.WITHDRAWING, Instant.EPOCH));
    }

    public Ledger mapped(Predicate<Claim> which, UnaryOperator<Claim> change) {
        List<Claim> next = new ArrayList<>(claims);
        next.replaceAll(claim -> which.test(claim) ? change.apply(claim) : claim);
        return with(next);
    }

    public Ledger without(Predicate<Claim> which) {
        List<Claim> next = new ArrayList<>(claims);
        next.removeIf(which);
        return with(next);
    }

    /** The publication that a tag names. */
    public Optional<Publication> publication(EntityTag presented) {
        return publications.stream().filter(one -> one.tag().honours(presented)).findFirst();
    }

    /**
     * With this publication in place of the client's last. A PUBLISH may name any client, so when there are too many,
     * the oldest makes way with its claims: by preference one that was not logged on.
     */
    public Ledger published(Publication latest, Instant now) {
        List<Publication> next = new ArrayList<>(publications);
        next.removeIf(one -> one.client().equals(latest.client()));
        if (next.size() >= MOST_CLIENTS) {
            String oldest = next.stream()
                    .filter(one -> !one.loggedOn())
                    .findFirst()
                    .orElse(next.get(0))
                    .client();
            return withdrawn(claim -> claim.holder().equals(oldest), now)
                    .unpublished(oldest::equals)
                    .published(latest, now);
        }
        next.add(latest);
        return new Ledger(user, claims, List.copyOf(next));
    }

    public Ledger unpublished(Predicate<String> client) {
        return new Ledger(
                user,
                claims,
                publications.stream().filter(one -> !client.test(one.client())).toList());
    }

    private Ledger with(List<Claim> next) {
        return new Ledger(user, List.copyOf(next), publications);
    }
}
