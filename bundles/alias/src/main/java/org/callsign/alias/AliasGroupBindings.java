package org.callsign.alias;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.events.EventFramework;
import org.callsign.events.PeerRequest;
import org.callsign.events.Subscriber;
import org.callsign.events.SubscriberEventPackage;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.TerminationReason;
import org.callsign.kernel.MultiValueIndex;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.site.Site;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The aliases bound to the groups owned here (TS 24.379 9A.4.2.3.2). A binding lasts as long as its user holds the
 * alias. If both the user and the alias belong to peers, this server subscribes to the alias's holders to know that.
 */
final class AliasGroupBindings implements SubscriberEventPackage {
    private static final Logger LOG = LoggerFactory.getLogger(AliasGroupBindings.class);

    private final EventFramework events;
    private final BiPredicate<UserId, AliasId> knownToHold;
    private final Consumer<UserId> changes;
    private final Table<Bound> table;
    private final Subscriber subscriber;
    private final Map<GroupId, Map<UserId, AliasId>> byGroup = new HashMap<>();
    private final MultiValueIndex<UserId, Bound> byUser = new MultiValueIndex<>();
    private final MultiValueIndex<AliasId, Bound> byAlias = new MultiValueIndex<>();

    /**
     * New bindings whose user no NOTIFY has listed yet. For a while, a NOTIFY without that user may just be older than
     * the binding.
     */
    private final Map<Bound, Timer> unconfirmed = new HashMap<>();

    record Bound(GroupId group, UserId user, AliasId alias) {
        String key() {
            return group.uri().canonical() + " " + user.uri().canonical();
        }
    }

    /** @param knownToHold whether a user holds an alias; valid if the user is served here or the alias is owned here */
    AliasGroupBindings(EventFramework events, BiPredicate<UserId, AliasId> knownToHold, Consumer<UserId> changes) {
        this.events = events;
        this.knownToHold = knownToHold;
        this.changes = changes;
        table = events.loop().table("alias-bindings", Bound.class);
        subscriber = events.subscriber("alias-bindings-followed", this);
        table.keyedBy(bound -> bound.key()).restore(this::remember);
    }

    Subscriber subscriber() {
        return subscriber;
    }

    Map<UserId, AliasId> of(GroupId group) {
        return Collections.unmodifiableMap(byGroup.getOrDefault(group, Map.of()));
    }

    Stream<AliasId> aliasesOf(UserId user) {
        return byUser.get(user).stream().map(Bound::alias);
    }

    /** Why the groups cannot all be bound, if they cannot. */
    Optional<SipResponse> refusal(AliasBindingCommand command, UserId user) {
        if (!command.bind()) {
            return Optional.empty();
        }
        if (!command.groups().stream().allMatch(group -> isValid(new Bound(group, user, command.alias())))) {
            return Optional.of(AliasBindingCommand.TARGET_UNKNOWN);
        }
        boolean taken = command.groups().stream()
                .anyMatch(
                        group -> !of(group).getOrDefault(user, command.alias()).equals(command.alias()));
        return taken ? Optional.of(SipResponse.FORBIDDEN.with(McpttWarning.BINDING_EXISTS)) : Optional.empty();
    }

    void apply(AliasBindingCommand command, UserId user) {
        for (GroupId group : command.groups()) {
            Bound bound = new Bound(group, user, command.alias());
            if (command.bind()) {
                remember(bound);
                table.put(bound.key(), bound);
                if (isRemote(bound)) {
                    awaitConfirmation(bound);
                }
            } else if (command.alias().equals(of(group).get(user))) {
                remove(bound);
            }
        }
        updateSubscription(command.alias());
        changes.accept(user);
    }

    private void awaitConfirmation(Bound bound) {
        stopAwaiting(bound);
        unconfirmed.put(bound, events.loop().after(SipTimers.TRANSACTION, () -> {
            unconfirmed.remove(bound);
            updateSubscription(bound.alias());
        }));
    }

    private void stopAwaiting(Bound bound) {
        Optional.ofNullable(unconfirmed.remove(bound)).ifPresent(Timer::cancel);
    }

    /** Drops those of a user's bindings that are no longer valid. */
    void review(UserId user) {
        drop(byUser.get(user), bound -> !isValid(bound));
    }

    void reviewAll() {
        byGroup.values().stream()
                .flatMap(users -> users.keySet().stream())
                .distinct()
                .toList()
                .forEach(this::review);
    }

    private boolean isValid(Bound bound) {
        Site site = events.site();
        return site.peerServing(bound.group().uri()).isEmpty()
                && site.group(bound.group())
                        .flatMap(group -> group.member(bound.user()))
                        .isPresent()
                && (isRemote(bound) || knownToHold.test(bound.user(), bound.alias()));
    }

    private boolean isRemote(Bound bound) {
        Site site = events.site();
        return site.peerServing(bound.user().uri()).isPresent()
                && site.peerServing(bound.alias().uri()).isPresent();
    }

    private void updateSubscription(AliasId alias) {
        if (hasRemoteBinding(alias)) {
            subscriber.refresh(targetOf(alias));
        } else {
            subscriber.unfollow(targetOf(alias));
        }
    }

    private boolean hasRemoteBinding(AliasId alias) {
        return events.site().peerServing(alias.uri()).isPresent()
                && byAlias.get(alias).stream().anyMatch(this::isRemote);
    }

    private static SubscriptionTarget targetOf(AliasId alias) {
        return new SubscriptionTarget(alias.uri(), Optional.empty(), Set.of());
    }

    @Override
    public Optional<PeerRequest> subscribe(SubscriptionTarget target) {
        return AliasResolver.subscribe(target, events.site());
    }

    @Override
    public boolean storesState() {
        return true;
    }

    @Override
    public void notified(SubscriptionTarget target, SipRequest notify) {
        notify.part(Presence.class).map(PerAliasPidf::holders).map(Set::copyOf).ifPresent(holders -> {
            List<Bound> all = byAlias.get(new AliasId(target.resource()));
            all.stream().filter(bound -> holders.contains(bound.user())).forEach(this::stopAwaiting);
            drop(all, bound -> isRemote(bound) && !holders.contains(bound.user()) && !unconfirmed.containsKey(bound));
        });
    }

    @Override
    public void ended(SubscriptionTarget target, TerminationReason why) {
        LOG.warn(
                "The owner of {} will not say who holds it, so remote users' bindings of it are dropped",
                target.resource());
        drop(byAlias.get(new AliasId(target.resource())), this::isRemote);
    }

    private void drop(List<Bound> candidates, Predicate<Bound> which) {
        List<Bound> dropped = candidates.stream().filter(which).toList();
        dropped.forEach(this::remove);
        dropped.stream()
                .map(Bound::alias)
                .distinct()
                .filter(alias -> subscriber.follows(targetOf(alias)) && !hasRemoteBinding(alias))
                .forEach(this::updateSubscription);
        dropped.forEach(bound -> changes.accept(bound.user()));
    }

    private void remember(Bound bound) {
        byGroup.computeIfAbsent(bound.group(), group -> new HashMap<>()).put(bound.user(), bound.alias());
        byUser.add(bound.user(), bound);
        byAlias.add(bound.alias(), bound);
    }

    private void remove(Bound bound) {
        byGroup.computeIfPresent(bound.group(), (group, users) -> {
            users.remove(bound.user());
            return users.isEmpty() ? null : users;
        });
        byUser.remove(bound.user(), bound);
        byAlias.remove(bound.alias(), bound);
        stopAwaiting(bound);
        table.remove(bound.key());
    }
}
