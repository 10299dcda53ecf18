package org.callsign.events.publication;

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
import org.callsign.events.EventFramework;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.SipResponse;

/** The serving side: keeps each user's ledger, and brings the owners to agree with it. Used on the loop. */
public final class ServingSide {
    private final EventFramework events;
    private final Rules rules;
    private final OwningSide local;
    private final RemoteOwner remote;
    private final Table<ServedUserState> table;
    private final Map<UserId, ServedUserState> ledgers = new HashMap<>();
    private final Map<Key, OwnerPublication> errands = new HashMap<>();
    private final Map<Key, Timer> refreshes = new HashMap<>();
    private final Map<UserId, Hush> hushed = new HashMap<>();

    /** What differs between affiliation and aliases. */
    public interface Rules {
        /** What the user's subscribers see has changed; or the PUBLISH with this {@code p-id} has been dealt with. */
        void changed(UserId user, Optional<String> cause);

        /** Whether a claim that the owner refuses to give up may be the user's again. */
        boolean mayRestore(ServedUserState servedUserState, ServedEntry servedEntry);

        /** Whether to tell the user that the claim which drew this refusal would succeed as a take-over. */
        boolean offersTakeOver(UserId user, Uri target, SipResponse refusal);
    }

    private record Key(UserId user, Uri target) {}

    /** An owner on this server decides within moments, so the client hears only the outcome. */
    private static final class Hush {
        final List<Optional<String>> news = new ArrayList<>(2);
        int undecided;
    }

    /** @param name the stem of its tables' names */
    public ServingSide(
            EventFramework events, String name, OwnerPidfFormat ownerPidfFormat, OwningSide local, Rules rules) {
        this.events = events;
        this.rules = rules;
        this.local = local;
        remote = new RemoteOwner(events, name, ownerPidfFormat, this);
        table = events.loop().table(name + "-claims", ServedUserState.class);
        table.keyedBy(ServingSide::key)
                .restore(servedUserState -> ledgers.put(servedUserState.user(), servedUserState));
        local.reportTo(this);
    }

    /** Takes up the work that was under way. */
    public void start() {
        remote.start();
        for (ServedUserState servedUserState : List.copyOf(ledgers.values())) {
            servedUserState.claims().stream()
                    .filter(servedEntry -> servedEntry.pending() || servedEntry.withdrawing())
                    .map(ServedEntry::target)
                    .distinct()
                    .forEach(target -> tell(servedUserState.user(), target));
        }
    }

    public ServedUserState ledger(UserId user) {
        ServedUserState servedUserState = ledgers.get(user);
        return servedUserState == null ? new ServedUserState(user, List.of(), List.of()) : servedUserState;
    }

    public List<UserId> users() {
        return List.copyOf(ledgers.keySet());
    }

    /** Makes a change that the user wants, and tells the owners whom it concerns. */
    public void update(ServedUserState after) {
        update(after, Optional.empty(), false);
    }

    /** The same for a PUBLISH, which always draws a NOTIFY. */
    public void published(ServedUserState after, Optional<String> pId) {
        update(after, pId, true);
    }

    private void update(ServedUserState after, Optional<String> cause, boolean always) {
        ServedUserState before = ledger(after.user());
        Set<Uri> concerned = new LinkedHashSet<>();
        for (ServedEntry servedEntry : after.claims()) {
            if (servedEntry.status() != Status.OFFERED
                    && !before.has(
                            servedEntry.target(),
                            old -> old.status() == servedEntry.status()
                                    && old.holder().equals(servedEntry.holder()))) {
                concerned.add(servedEntry.target());
            }
        }
        boolean changed = store(after);
        concerned.forEach(target -> tell(after.user(), target));
        if (always || changed) {
            announce(after.user(), cause);
        }
    }

    /** Makes a change that the owner learns of some other way, or has reported itself. */
    public void record(ServedUserState after) {
        if (store(after)) {
            announce(after.user(), Optional.empty());
        }
    }

    /** Asks the owner what it holds, and so also takes back what it should not. */
    public void check(UserId user, Uri target) {
        owner(target).report(target, user);
    }

    /** Says whether the claims that a client can see have changed. */
    private boolean store(ServedUserState after) {
        ServedUserState before = ledger(after.user());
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

    private static String key(ServedUserState servedUserState) {
        return servedUserState.user().uri().canonical();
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
        errands.computeIfAbsent(new Key(user, target), key -> new OwnerPublication(this, events.loop(), user, target))
                .ledgerChanged();
    }

    /** Sends an errand's bid. */
    void publish(PublishRequest publishRequest, Consumer<SipResponse> answer) {
        Owner owner = owner(publishRequest.target());
        if (!owner.equals(local)) {
            owner.publish(publishRequest, events.loop().reply(answer));
            return;
        }
        Hush hush = hushed.computeIfAbsent(publishRequest.user(), user -> new Hush());
        hush.undecided++;
        owner.publish(publishRequest, events.loop().reply(response -> {
            answer.accept(response);
            // After a refusal the errand may ask for a report, which is one more step.
            events.loop().execute(() -> {
                if (--hush.undecided == 0) {
                    hushed.remove(publishRequest.user());
                    hush.news.forEach(cause -> rules.changed(publishRequest.user(), cause));
                }
            });
        }));
    }

    /** The owner's word (TS 24.379 9.2.2.2.7, 9A.2.2.2.7). */
    void reported(OwnerState ownerState) {
        UserId user = ownerState.user();
        Uri target = ownerState.target();
        refreshHalfway(ownerState);
        OwnerPublication ownerPublication = errands.get(new Key(user, target));
        if (ownerPublication != null) {
            ownerPublication.reported(ownerState);
            return;
        }
        ServedUserState settled = ServedStateTransitions.settled(ledger(user), ownerState, Set.of());
        Set<String> strays = new LinkedHashSet<>(ownerState.holders());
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
    private void refreshHalfway(OwnerState ownerState) {
        Key key = new Key(ownerState.user(), ownerState.target());
        Optional.ofNullable(refreshes.remove(key)).ifPresent(Timer::cancel);
        ownerState
                .expires()
                .map(expires -> Math.max(Expires.left(events.loop().now(), expires) / 2, 1))
                .filter(seconds ->
                        seconds < Expires.MAX / 4 && !ownerState.holders().isEmpty())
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
        OwnerPublication ownerPublication = errands.get(new Key(user, target));
        if (ownerPublication != null) {
            ownerPublication.cutOff();
        } else if (!ledger(user).wanted(target).isEmpty()) {
            update(ledger(user).abandoned(servedEntry -> servedEntry.isFor(target)));
        }
    }

    void finished(UserId user, Uri target) {
        errands.remove(new Key(user, target));
        releaseIfUnclaimed(user, target);
    }

    void releaseIfUnclaimed(UserId user, Uri target) {
        if (!ledger(user).has(target, servedEntry -> servedEntry.status() != Status.OFFERED)) {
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
