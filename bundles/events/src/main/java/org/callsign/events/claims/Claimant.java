package org.callsign.events.claims;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.Events;
import org.callsign.events.claims.Claim.Status;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.Response;

/** The serving side: keeps each user's ledger, and brings the owners to agree with it. Used on the loop. */
public final class Claimant {
    private final Events events;
    private final Rules rules;
    private final Owning local;
    private final RemoteOwner remote;
    private final Table<Ledger> table;
    private final Map<UserId, Ledger> ledgers = new HashMap<>();
    private final Map<Key, Errand> errands = new HashMap<>();
    private final Map<Key, Timer> refreshes = new HashMap<>();
    private final Map<UserId, Hush> hushed = new HashMap<>();

    /** What differs between affiliation and aliases. */
    public interface Rules {
        /** What the user's subscribers see has changed; or the PUBLISH with this {@code p-id} has been dealt with. */
        void changed(UserId user, Optional<String> cause);

        /** Whether a claim that the owner refuses to give up may be the user's again. */
        boolean mayRestore(Ledger ledger, Claim claim);

        /** Whether to tell the user that the claim which drew this refusal would succeed as a take-over. */
        boolean offersTakeOver(UserId user, Uri target, Response refusal);
    }

    private record Key(UserId user, Uri target) {}

    /** An owner on this server decides within moments, so the client hears only the outcome. */
    private static final class Hush {
        final List<Optional<String>> news = new ArrayList<>(2);
        int undecided;
    }

    /** @param name the stem of its tables' names */
    public Claimant(Events events, String name, Forms forms, Owning local, Rules rules) {
        this.events = events;
        this.rules = rules;
        this.local = local;
        remote = new RemoteOwner(events, name, forms, this);
        table = events.loop().table(name + "-claims", Ledger.class);
        table.keyedBy(Claimant::key).restore(ledger -> ledgers.put(ledger.user(), ledger));
        local.reportTo(this);
    }

    /** Takes up the work that was under way. */
    public void start() {
        remote.start();
        for (Ledger ledger : List.copyOf(ledgers.values())) {
            ledger.claims().stream()
                    .filter(claim -> claim.pending() || claim.withdrawing())
                    .map(Claim::target)
                    .distinct()
                    .forEach(target -> tell(ledger.user(), target));
        }
    }

    public Ledger ledger(UserId user) {
        Ledger ledger = ledgers.get(user);
        return ledger == null ? new Ledger(user, List.of(), List.of()) : ledger;
    }

    public List<UserId> users() {
        return List.copyOf(ledgers.keySet());
    }

    /** Makes a change that the user wants, and tells the owners whom it concerns. */
    public void update(Ledger after) {
        update(after, Optional.empty(), false);
    }

    /** The same for a PUBLISH, which always draws a NOTIFY. */
    public void published(Ledger after, Optional<String> pId) {
        update(after, pId, true);
    }

    private void update(Ledger after, Optional<String> cause, boolean always) {
        Ledger before = ledger(after.user());
        Set<Uri> concerned = new LinkedHashSet<>();
        for (Claim claim : after.claims()) {
            if (claim.status() != Status.OFFERED
                    && !before.has(
                            claim.target(),
                            old -> old.status() == claim.status()
                                    && old.holder().equals(claim.holder()))) {
                concerned.add(claim.target());
            }
        }
        boolean changed = store(after);
        concerned.forEach(target -> tell(after.user(), target));
        if (always || changed) {
            announce(after.user(), cause);
        }
    }

    /** Makes a change that the owner learns of some other way, or has reported itself. */
    public void record(Ledger after) {
        if (store(after)) {
            announce(after.user(), Optional.empty());
        }
    }

    /** Asks the owner what it holds, and so also takes back what it should not. */
    public void check(UserId user, Uri target) {
        owner(target).report(target, user);
    }

    /** Says whether the claims that a client can see have changed. */
    private boolean store(Ledger after) {
        Ledger before = ledger(after.user());
        if (after.equals(before)) {
            return false;
        }
        String key = key(after);
        if (after.claims().isEmpty() && after.publications().isEmpty()) {
            ledgers.remove(after.user());
            table.remove(key);
        } else {
            ledgers.put(after.user(), after);
            table.put(key, after);
        }
        return !after.visible(Instant.EPOCH).equals(before.visible(Instant.EPOCH));
    }

    private static String key(Ledger ledger) {
        return ledger.user().uri().canonical();
    }

    private void announce(UserId user, Optional<String> cause) {
        Hush hush = hushed.get(user);
        if (hush == null) {
            rules.changed(user, cause);
        } else if (cause.isPresent() || hush.news.isEmpty()) {
            hush.news.add(cause);
        }
    }

    private void tell(UserId user, Uri target) {
        errands.computeIfAbsent(new Key(user, target), key -> new Errand(this, events.loop(), user, target))
                .ledgerChanged();
    }

    /** Sends an errand's bid. */
    void publish(Bid bid, Consumer<Response> answer) {
        Owner owner = owner(bid.target());
        if (!owner.equals(local)) {
            owner.publish(bid, events.loop().reply(answer));
            return;
        }
        Hush hush = hushed.computeIfAbsent(bid.user(), user -> new Hush());
        hush.undecided++;
        owner.publish(bid, events.loop().reply(response -> {
            answer.accept(response);
            // After a refusal the errand may ask for a report, which is one more step.
            events.loop().execute(() -> {
                if (--hush.undecided == 0) {
                    hushed.remove(bid.user());
                    hush.news.forEach(cause -> rules.changed(bid.user(), cause));
                }
            });
        }));
    }

    /** The owner's word (TS 24.379 9.2.2.2.7, 9A.2.2.2.7). */
    void reported(Standing standing) {
        UserId user = standing.user();
        Uri target = standing.target();
        refreshHalfway(standing);
        Errand errand = errands.get(new Key(user, target));
        if (errand != null) {
            errand.reported(standing);
            return;
        }
        Ledger settled = Outcomes.settled(ledger(user), standing, Set.of());
        Set<String> strays = new LinkedHashSet<>(standing.holders());
        strays.removeAll(settled.wanted(target));
        for (String stray : strays) {
            settled = settled.adding(stray, List.of(target), Status.WITHDRAWING, Instant.EPOCH);
        }
        record(settled);
        if (strays.isEmpty()) {
            releaseIfUnclaimed(user, target);
        } else {
            tell(user, target);
        }
    }

    /** Only another make of server grants less than for ever. */
    private void refreshHalfway(Standing standing) {
        Key key = new Key(standing.user(), standing.target());
        Optional.ofNullable(refreshes.remove(key)).ifPresent(Timer::cancel);
        standing.expires()
                .map(expires -> Math.max(Expires.left(events.loop().now(), expires) / 2, 1))
                .filter(seconds ->
                        seconds < Expires.MAX / 4 && !standing.holders().isEmpty())
                .ifPresent(seconds -> refreshes.put(key, events.loop().after(Duration.ofSeconds(seconds), () -> {
                    refreshes.remove(key);
                    bidAgain(key.user(), key.target());
                })));
    }

    /** Tells the owner what is wanted, as it may have lost that or never have heard. */
    public void bidAgain(UserId user, Uri target) {
        if (!ledger(user).wanted(target).isEmpty()) {
            tell(user, target);
        }
    }

    /** The owner will report no more. */
    void cutOff(UserId user, Uri target) {
        Errand errand = errands.get(new Key(user, target));
        if (errand != null) {
            errand.cutOff();
        } else if (!ledger(user).wanted(target).isEmpty()) {
            update(ledger(user).abandoned(claim -> claim.isFor(target)));
        }
    }

    void finished(UserId user, Uri target) {
        errands.remove(new Key(user, target));
        releaseIfUnclaimed(user, target);
    }

    void releaseIfUnclaimed(UserId user, Uri target) {
        if (!ledger(user).has(target, claim -> claim.status() != Status.OFFERED)) {
            owner(target).release(target, user);
        }
    }

    Rules rules() {
        return rules;
    }

    private Owner owner(Uri target) {
        return events.site().peerServing(target).isPresent() ? remote : local;
    }
}
