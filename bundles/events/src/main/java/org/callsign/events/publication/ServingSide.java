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
import java.util.function.Predicate;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipResponse;

/**
 * The serving side: keeps each user's {@link ServedUserState}, and publishes its changes to the owners (TS 24.379
 * 9.2.2.2, 9A.2.2.2). Used on the loop.
 */
public final class ServingSide {
    private final EventFramework events;
    private final Rules rules;
    private final OwningSide local;
    private final RemoteOwner remote;
    private final StatusEventPackage status;
    private final Table<ServedUserState> table;
    private final Map<UserId, ServedUserState> states = new HashMap<>();
    private final Map<Key, OwnerPublication> publications = new HashMap<>();
    private final Map<Key, Timer> refreshes = new HashMap<>();
    private final Map<UserId, DeferredChanges> deferredByUser = new HashMap<>();

    /** What differs between affiliation and aliases. */
    public interface Rules {
        /** The user's entries have changed, or a PUBLISH has been handled. The subscribers are being notified. */
        default void changed(UserId user) {}

        /** Whether an entry may be granted again after the owner has refused its withdrawal. */
        default boolean mayRestore(ServedUserState state, ServedEntry entry) {
            return false;
        }

        /** Whether to tell the user that the refused activation would succeed as a take-over. */
        default boolean offersTakeOver(UserId user, Uri target, SipResponse refusal) {
            return false;
        }
    }

    private record Key(UserId user, Uri target) {}

    /**
     * The changes to notify once the owner on this server has decided. It decides within moments, so the client is told
     * only the outcome.
     */
    private static final class DeferredChanges {
        final List<Optional<String>> causes = new ArrayList<>(2);
        int undecided;
    }

    /** @param name the prefix of the names of its tables */
    public ServingSide(
            EventFramework events,
            String name,
            OwnerPidfFormat format,
            OwningSide local,
            StatusRules statusRules,
            Rules rules) {
        this.events = events;
        this.rules = rules;
        this.local = local;
        remote = new RemoteOwner(events, name, format, this);
        table = events.loop().table(name + "-claims", ServedUserState.class);
        table.keyedBy(ServingSide::key).restore(state -> states.put(state.user(), state));
        local.reportTo(this);
        status = new StatusEventPackage(events, name, statusRules, this::stateOf);
    }

    /** Publishes again whatever was pending or being withdrawn. */
    public void start() {
        remote.start();
        for (ServedUserState state : List.copyOf(states.values())) {
            state.claims().stream()
                    .filter(entry -> entry.pending() || entry.withdrawing())
                    .map(ServedEntry::target)
                    .distinct()
                    .forEach(target -> publishToOwner(state.user(), target));
        }
        status.start();
    }

    /** Handles a SUBSCRIBE for a user's status, wherever that user is served. */
    public void subscribe(IncomingRequest incoming, Requester requester) {
        status.subscribe(incoming, requester);
    }

    public ServedUserState stateOf(UserId user) {
        ServedUserState state = states.get(user);
        return state == null ? new ServedUserState(user, List.of(), List.of()) : state;
    }

    public List<UserId> users() {
        return List.copyOf(states.keySet());
    }

    /** Makes a change that the user wants, and tells the owners whom it concerns. */
    public void update(ServedUserState after) {
        update(after, Optional.empty(), false);
    }

    /** As {@link #update}, for a PUBLISH, which is always followed by a NOTIFY. */
    public void published(ServedUserState after, Optional<String> pId) {
        update(after, pId, true);
    }

    /** Withdraws the user's entries that match, and says whether any of them was wanted. */
    public boolean withdraw(UserId user, Predicate<ServedEntry> which) {
        ServedUserState before = stateOf(user);
        update(before.withdrawn(which, events.loop().now()));
        return before.claims().stream().anyMatch(which.and(ServedEntry::wanted));
    }

    private void update(ServedUserState after, Optional<String> cause, boolean always) {
        ServedUserState before = stateOf(after.user());
        Set<Uri> concerned = new LinkedHashSet<>();
        for (ServedEntry entry : after.claims()) {
            if (entry.status() != Status.OFFERED
                    && !before.has(
                            entry.target(),
                            old -> old.status() == entry.status()
                                    && old.holder().equals(entry.holder()))) {
                concerned.add(entry.target());
            }
        }
        boolean changed = store(after);
        concerned.forEach(target -> publishToOwner(after.user(), target));
        if (always || changed) {
            notifyChanged(after.user(), cause);
        }
    }

    /** Makes a change that the owner learns of some other way, or has reported itself. */
    public void record(ServedUserState after) {
        if (store(after)) {
            notifyChanged(after.user(), Optional.empty());
        }
    }

    /** Asks the owner to report what it holds. Whatever it lists that the user does not want is then withdrawn. */
    public void requestReport(UserId user, Uri target) {
        owner(target).report(target, user);
    }

    /** Stores the state, and says whether the entries that a client can see have changed. */
    private boolean store(ServedUserState after) {
        ServedUserState before = stateOf(after.user());
        if (after.equals(before)) {
            return false;
        }
        String key = key(after);
        if (after.claims().isEmpty() && after.publications().isEmpty()) {
            states.remove(after.user());
            table.remove(key);
        } else {
            states.put(after.user(), after);
            table.put(key, after);
        }
        return !after.visible(Instant.EPOCH).equals(before.visible(Instant.EPOCH));
    }

    private static String key(ServedUserState state) {
        return state.user().uri().canonical();
    }

    private void notifyChanged(UserId user, Optional<String> cause) {
        DeferredChanges deferred = deferredByUser.get(user);
        if (deferred == null) {
            notifyNow(user, cause);
        } else if (cause.isPresent() || deferred.causes.isEmpty()) {
            deferred.causes.add(cause);
        }
    }

    private void notifyNow(UserId user, Optional<String> cause) {
        status.changed(user, cause);
        rules.changed(user);
    }

    private void publishToOwner(UserId user, Uri target) {
        publications
                .computeIfAbsent(new Key(user, target), key -> new OwnerPublication(this, events.loop(), user, target))
                .handle(new OwnerPublicationEvent.EntriesChanged());
    }

    /** Sends the request of an {@link OwnerPublication} to the target's owner. */
    void publish(PublishRequest publishRequest, Consumer<SipResponse> answer) {
        Owner owner = owner(publishRequest.target());
        if (!owner.equals(local)) {
            owner.publish(publishRequest, events.loop().reply(answer));
            return;
        }
        DeferredChanges deferred = deferredByUser.computeIfAbsent(publishRequest.user(), user -> new DeferredChanges());
        deferred.undecided++;
        owner.publish(publishRequest, events.loop().reply(response -> {
            answer.accept(response);
            // After a refusal the publication may ask for a report, which takes one more step.
            events.loop().execute(() -> {
                if (--deferred.undecided == 0) {
                    deferredByUser.remove(publishRequest.user());
                    deferred.causes.forEach(cause -> notifyNow(publishRequest.user(), cause));
                }
            });
        }));
    }

    /** Applies an owner's report (TS 24.379 9.2.2.2.7, 9A.2.2.2.7). */
    void reported(OwnerState ownerState) {
        UserId user = ownerState.user();
        Uri target = ownerState.target();
        refreshHalfway(ownerState);
        OwnerPublication publication = publications.get(new Key(user, target));
        if (publication != null) {
            publication.handle(new OwnerPublicationEvent.Reported(ownerState));
            return;
        }
        ServedUserState settled = ServedStateTransitions.settled(stateOf(user), ownerState, Set.of());
        Set<String> unwanted = new LinkedHashSet<>(ownerState.holders());
        unwanted.removeAll(settled.wanted(target));
        for (String holder : unwanted) {
            settled = settled.adding(holder, List.of(target), Status.WITHDRAWING, Instant.EPOCH);
        }
        record(settled);
        if (unwanted.isEmpty()) {
            releaseIfUnused(user, target);
        } else {
            publishToOwner(user, target);
        }
    }

    /** Publishes again halfway to the expiry. Only another vendor's server grants a limited lifetime. */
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
                    republish(key.user(), key.target());
                })));
    }

    /** Tells the owner what is wanted, as it may have lost that or never have heard. */
    public void republish(UserId user, Uri target) {
        if (!stateOf(user).wanted(target).isEmpty()) {
            publishToOwner(user, target);
        }
    }

    /** The subscription at the owner has ended for good. */
    void subscriptionEnded(UserId user, Uri target) {
        OwnerPublication publication = publications.get(new Key(user, target));
        if (publication != null) {
            publication.handle(new OwnerPublicationEvent.SubscriptionEnded());
        } else if (!stateOf(user).wanted(target).isEmpty()) {
            update(stateOf(user).abandoned(entry -> entry.isFor(target)));
        }
    }

    void finished(UserId user, Uri target) {
        publications.remove(new Key(user, target));
        releaseIfUnused(user, target);
    }

    void releaseIfUnused(UserId user, Uri target) {
        if (!stateOf(user).has(target, entry -> entry.status() != Status.OFFERED)) {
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
