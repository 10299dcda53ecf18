package org.callsign.events.publication;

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
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.sip.Expires;
import org.callsign.sip.SipTimers;

/** A user's claims, and the publications that stated them. Its methods are pure. */
public record ServedUserState(UserId user, List<ServedEntry> claims, List<Publication> publications) {
    /** 2 × timer F. */
    private static final Duration WITHDRAWAL = SipTimers.TRANSACTION.multipliedBy(2);

    private static final int MOST_CLIENTS = 64;

    /**
     * A client's publication.
     *
     * @param loggedOn whether the client was, so that its absence means a log-off; another user can publish for any
     */
    public record Publication(String client, EntityTag tag, boolean loggedOn) {}

    /** What a client may see. */
    public List<ServedEntry> visible(Instant now) {
        List<ServedEntry> visible = new ArrayList<>(claims);
        visible.removeIf(servedEntry -> !servedEntry.expires().isAfter(now));
        return visible;
    }

    /** The targets that are wanted, the oldest first. */
    public Set<Uri> wantedTargets() {
        Set<Uri> targets = new LinkedHashSet<>();
        for (ServedEntry servedEntry : claims) {
            if (servedEntry.wanted()) {
                targets.add(servedEntry.target());
            }
        }
        return targets;
    }

    /** The holders that want a target. */
    public Set<String> wanted(Uri target) {
        Set<String> holders = new LinkedHashSet<>(2);
        for (ServedEntry servedEntry : claims) {
            if (servedEntry.wanted() && servedEntry.isFor(target)) {
                holders.add(servedEntry.holder());
            }
        }
        return holders;
    }

    public boolean has(Uri target, Predicate<ServedEntry> test) {
        for (ServedEntry servedEntry : claims) {
            if (servedEntry.isFor(target) && test.test(servedEntry)) {
                return true;
            }
        }
        return false;
    }

    /** The targets that the owner has granted. */
    public Stream<Uri> granted() {
        return claims.stream()
                .filter(servedEntry -> servedEntry.status() == Status.GRANTED)
                .map(ServedEntry::target);
    }

    /** With these targets as the holder's whole list (9.2.2.2.3 step 13, 9A.2.2.2.3 step 11). */
    public ServedUserState rewritten(
            String holder, Collection<Uri> listed, Status asked, Instant now, Instant expires) {
        Set<Uri> kept = new HashSet<>(listed);
        return without(servedEntry -> servedEntry.status() == Status.OFFERED)
                .withdrawn(
                        servedEntry -> servedEntry.holder().equals(holder) && !kept.contains(servedEntry.target()), now)
                .adding(holder, listed, asked, expires);
    }

    /** With these targets added to the holder's list. Those that it has keep their status, but for a take-over. */
    public ServedUserState adding(String holder, Collection<Uri> listed, Status asked, Instant expires) {
        Set<Uri> fresh = new LinkedHashSet<>(listed);
        List<ServedEntry> next = new ArrayList<>(claims.size() + fresh.size());
        for (ServedEntry servedEntry : claims) {
            if (!servedEntry.holder().equals(holder) || !fresh.contains(servedEntry.target())) {
                next.add(servedEntry);
            } else if (servedEntry.wanted()) {
                fresh.remove(servedEntry.target());
                next.add(
                        servedEntry.as(servedEntry.status() == Status.PENDING ? asked : servedEntry.status(), expires));
            }
        }
        fresh.forEach(target -> next.add(new ServedEntry(target, holder, asked, expires)));
        return with(next);
    }

    /** With the wanted claims that match given up. */
    public ServedUserState withdrawn(Predicate<ServedEntry> which, Instant now) {
        Instant until = Expires.after(now, WITHDRAWAL.toSeconds());
        return mapped(
                servedEntry -> servedEntry.wanted() && which.test(servedEntry),
                servedEntry -> servedEntry.as(Status.WITHDRAWING, until));
    }

    /** With only these targets wanted. A claim on another that is new since the earlier ledger was never made. */
    public ServedUserState keepingOnly(Set<Uri> kept, ServedUserState earlier, Instant now) {
        Predicate<ServedEntry> surplus = servedEntry -> servedEntry.wanted() && !kept.contains(servedEntry.target());
        return without(surplus.and(servedEntry ->
                        !earlier.has(servedEntry.target(), old -> old.holder().equals(servedEntry.holder()))))
                .withdrawn(surplus, now);
    }

    /** With the claims that match gone from the client's sight, while the owner is still to be told. */
    ServedUserState abandoned(Predicate<ServedEntry> which) {
        return mapped(which, servedEntry -> servedEntry.as(Status.WITHDRAWING, Instant.EPOCH));
    }

    public ServedUserState mapped(Predicate<ServedEntry> which, UnaryOperator<ServedEntry> change) {
        List<ServedEntry> next = new ArrayList<>(claims);
        next.replaceAll(servedEntry -> which.test(servedEntry) ? change.apply(servedEntry) : servedEntry);
        return with(next);
    }

    public ServedUserState without(Predicate<ServedEntry> which) {
        List<ServedEntry> next = new ArrayList<>(claims);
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
    public ServedUserState published(Publication latest, Instant now) {
        List<Publication> next = new ArrayList<>(publications);
        next.removeIf(one -> one.client().equals(latest.client()));
        if (next.size() >= MOST_CLIENTS) {
            String oldest = next.stream()
                    .filter(one -> !one.loggedOn())
                    .findFirst()
                    .orElse(next.get(0))
                    .client();
            return withdrawn(servedEntry -> servedEntry.holder().equals(oldest), now)
                    .unpublished(oldest::equals)
                    .published(latest, now);
        }
        next.add(latest);
        return new ServedUserState(user, claims, List.copyOf(next));
    }

    public ServedUserState unpublished(Predicate<String> client) {
        return new ServedUserState(
                user,
                claims,
                publications.stream().filter(one -> !client.test(one.client())).toList());
    }

    private ServedUserState with(List<ServedEntry> next) {
        return new ServedUserState(user, List.copyOf(next), publications);
    }
}
