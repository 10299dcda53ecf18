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

/**
 * A user's entries at the serving server, and the clients' publications that stated them. Its methods are pure.
 *
 * @param claims the entries; this name is part of the store's format
 */
public record ServedUserState(UserId user, List<ServedEntry> claims, List<Publication> publications) {
    /** 2 × timer F. */
    private static final Duration WITHDRAWAL = SipTimers.TRANSACTION.multipliedBy(2);

    private static final int MAX_CLIENTS = 64;

    /**
     * A client's publication.
     *
     * @param loggedOn whether the client was logged on at the time, so that its absence later means a log-off; another
     *     user can publish for a client that is not
     */
    public record Publication(String client, EntityTag tag, boolean loggedOn) {}

    /** The entries that have not expired, which are those that a client may see. */
    public List<ServedEntry> visible(Instant now) {
        List<ServedEntry> visible = new ArrayList<>(claims);
        visible.removeIf(entry -> !entry.expires().isAfter(now));
        return visible;
    }

    /** The targets that are wanted, the oldest first. */
    public Set<Uri> wantedTargets() {
        Set<Uri> targets = new LinkedHashSet<>();
        for (ServedEntry entry : claims) {
            if (entry.wanted()) {
                targets.add(entry.target());
            }
        }
        return targets;
    }

    /** The holders that want a target. */
    public Set<String> wanted(Uri target) {
        Set<String> holders = new LinkedHashSet<>(2);
        for (ServedEntry entry : claims) {
            if (entry.wanted() && entry.isFor(target)) {
                holders.add(entry.holder());
            }
        }
        return holders;
    }

    public boolean has(Uri target, Predicate<ServedEntry> test) {
        for (ServedEntry entry : claims) {
            if (entry.isFor(target) && test.test(entry)) {
                return true;
            }
        }
        return false;
    }

    /** The targets that the owner has granted. */
    public Stream<Uri> granted() {
        return claims.stream().filter(entry -> entry.status() == Status.GRANTED).map(ServedEntry::target);
    }

    /** With these targets as the holder's whole list (TS 24.379 9.2.2.2.3 step 13, 9A.2.2.2.3 step 11). */
    public ServedUserState rewritten(
            String holder, Collection<Uri> listed, Status asked, Instant now, Instant expires) {
        Set<Uri> kept = new HashSet<>(listed);
        return without(entry -> entry.status() == Status.OFFERED)
                .withdrawn(entry -> entry.holder().equals(holder) && !kept.contains(entry.target()), now)
                .adding(holder, listed, asked, expires);
    }

    /**
     * With these targets added to the holder's list. An entry that it already has keeps its status, unless it is
     * pending.
     */
    public ServedUserState adding(String holder, Collection<Uri> listed, Status asked, Instant expires) {
        Set<Uri> fresh = new LinkedHashSet<>(listed);
        List<ServedEntry> next = new ArrayList<>(claims.size() + fresh.size());
        for (ServedEntry entry : claims) {
            if (!entry.holder().equals(holder) || !fresh.contains(entry.target())) {
                next.add(entry);
            } else if (entry.wanted()) {
                fresh.remove(entry.target());
                next.add(entry.as(entry.status() == Status.PENDING ? asked : entry.status(), expires));
            }
        }
        fresh.forEach(target -> next.add(new ServedEntry(target, holder, asked, expires)));
        return with(next);
    }

    /** With the wanted entries that match marked as withdrawing. */
    public ServedUserState withdrawn(Predicate<ServedEntry> which, Instant now) {
        Instant until = Expires.after(now, WITHDRAWAL.toSeconds());
        return mapped(entry -> entry.wanted() && which.test(entry), entry -> entry.as(Status.WITHDRAWING, until));
    }

    /**
     * With only these targets wanted. An entry for another target is withdrawn, or just removed if the earlier state
     * did not have it.
     */
    public ServedUserState keepingOnly(Set<Uri> kept, ServedUserState earlier, Instant now) {
        Predicate<ServedEntry> surplus = entry -> entry.wanted() && !kept.contains(entry.target());
        return without(surplus.and(entry ->
                        !earlier.has(entry.target(), old -> old.holder().equals(entry.holder()))))
                .withdrawn(surplus, now);
    }

    /** With the entries that match hidden from the client, but kept as withdrawing until the owner has been told. */
    ServedUserState abandoned(Predicate<ServedEntry> which) {
        return mapped(which, entry -> entry.as(Status.WITHDRAWING, Instant.EPOCH));
    }

    public ServedUserState mapped(Predicate<ServedEntry> which, UnaryOperator<ServedEntry> change) {
        List<ServedEntry> next = new ArrayList<>(claims);
        next.replaceAll(entry -> which.test(entry) ? change.apply(entry) : entry);
        return with(next);
    }

    public ServedUserState without(Predicate<ServedEntry> which) {
        List<ServedEntry> next = new ArrayList<>(claims);
        next.removeIf(which);
        return with(next);
    }

    /** The publication that a tag names. */
    public Optional<Publication> publication(EntityTag presented) {
        return publications.stream().filter(one -> one.tag().matches(presented)).findFirst();
    }

    /**
     * With this publication in place of the client's last. A PUBLISH may name any client, so their number is limited.
     * At the limit, the oldest publication is removed and its entries are withdrawn; those of clients that were not
     * logged on go first.
     */
    public ServedUserState published(Publication latest, Instant now) {
        List<Publication> next = new ArrayList<>(publications);
        next.removeIf(one -> one.client().equals(latest.client()));
        if (next.size() >= MAX_CLIENTS) {
            String oldest = next.stream()
                    .filter(one -> !one.loggedOn())
                    .findFirst()
                    .orElse(next.get(0))
                    .client();
            return withdrawn(entry -> entry.holder().equals(oldest), now)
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
