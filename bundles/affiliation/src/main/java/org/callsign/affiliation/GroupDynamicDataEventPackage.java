package org.callsign.affiliation;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.codec.SimpleFilter.Item;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notifier;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.PeerRequest;
import org.callsign.events.Requester;
import org.callsign.events.SubscriptionRecord;
import org.callsign.events.SubscriptionRelay;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.publication.OwnerEntry;
import org.callsign.events.publication.OwningSide;
import org.callsign.ports.call.GroupActivity;
import org.callsign.ports.policy.DynamicDataQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Group;
import org.callsign.site.GroupPermission;
import org.callsign.site.Site;

/** Group dynamic data, at the owner (TS 24.379 9.2.2.3.9, 9.2.2.3.10) and on the way to one (9.2.2.2.16). */
final class GroupDynamicDataEventPackage implements EventPackage, SubscriptionRelay.Route {
    private final EventFramework events;
    private final Policies policies;
    private final AffiliationOptionalServices optionalServices;
    private final OwningSide owning;
    private final Notifier notifier;
    private final SubscriptionRelay relay;

    /** The tuples of each group that has subscribers: built once for them all, and again after a change. */
    private final Map<Uri, List<Presence.Tuple>> members = new HashMap<>();
    /** The latest body for each filter of each group that has subscribers, so that it is encoded once for them all. */
    private final Map<Uri, Map<Set<String>, Body>> bodies = new HashMap<>();

    GroupDynamicDataEventPackage(
            EventFramework events, Policies policies, AffiliationOptionalServices optionalServices, OwningSide owning) {
        this.events = events;
        this.policies = policies;
        this.optionalServices = optionalServices;
        this.owning = owning;
        notifier = events.notifier("dynamic-data-subscriptions", this);
        relay = new SubscriptionRelay(events, "dynamic-data", this);
    }

    void start() {
        relay.start();
    }

    void subscribe(IncomingRequest incoming, Requester requester, Uri group) {
        SipRequest request = incoming.request();
        Set<String> items = request.part(SimpleFilter.class).stream()
                .flatMap(filter -> filter.items().stream())
                .map(Item::name)
                .collect(Collectors.toUnmodifiableSet());
        SubscriptionTarget target = new SubscriptionTarget(group, Optional.of(requester.user()), items);
        Optional<SipResponse> tooBrief = Lifetimes.refusalIfTooBrief(request);
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (events.site().peerServing(group).isEmpty()) {
            notifier.subscribe(incoming, target);
        } else if (requester.servedHere()) {
            relay.subscribe(incoming, target, requester.onward(request).with(filter(target)));
        } else {
            incoming.respond(SipResponse.FORBIDDEN);
        }
    }

    @Override
    public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
        GroupId id = new GroupId(target.resource());
        UserId user = target.subscriber().orElseThrow();
        Supplier<Optional<Group>> group = () -> GroupOwner.owned(id.uri(), events.site());
        if (group.get().isEmpty()) {
            // A peer's group is for that peer to authorise.
            check.answer(events.site().peerServing(id.uri()).isPresent() ? SipResponse.OK : SipResponse.FORBIDDEN);
            return;
        }
        check.ask(
                policies,
                () -> new DynamicDataQuestion(
                        id,
                        user,
                        group.get().flatMap(document -> document.member(user)).isPresent(),
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> group.get()
                        .map(document -> Requester.answer(
                                verdict, document.allows(user, GroupPermission.GETTING_AFFILIATION_LIST)))
                        .orElse(SipResponse.FORBIDDEN));
    }

    @Override
    public Optional<Body> state(NotifyTrigger trigger) {
        GroupId group = new GroupId(trigger.interest().resource());
        SimpleFilter filter = filter(trigger.interest());
        GroupActivity activity = optionalServices
                .activities()
                .map(calls -> calls.activityOf(group))
                .orElse(GroupActivity.IDLE);
        Presence.AdditionalData data = new Presence.AdditionalData(
                activity.broadcastAlias().map(GroupId::uri).filter(alias -> filter.wants(Item.BROADCAST_ALIAS)),
                regroupAlias(group, events.site()).filter(alias -> filter.wants(Item.REGROUP_ALIAS)),
                Optional.of(activity.callOngoing()).filter(ongoing -> filter.wants(Item.CALL_ONGOING)));
        boolean hasData = data.broadcastAlias().isPresent()
                || data.regroupAlias().isPresent()
                || data.callOngoing().isPresent();
        Body body = Body.of(new Presence(
                Presence.Kind.AFFILIATION,
                group.uri(),
                filter.wants(Item.AFFILIATED_USERS) ? tuples(group.uri()) : List.of(),
                Optional.empty(),
                activity.status().filter(status -> filter.wants(Item.GROUP_STATUS)),
                Optional.of(data).filter(some -> hasData)));
        return Optional.of(notifier.hasSubscribers(group.uri()) ? shared(trigger.interest(), body) : body);
    }

    private Body shared(SubscriptionTarget target, Body fresh) {
        return bodies.computeIfAbsent(target.resource(), group -> new HashMap<>())
                .merge(target.filter(), fresh, (latest, same) -> latest.equals(same) ? latest : same);
    }

    private List<Presence.Tuple> tuples(Uri group) {
        Function<Uri, List<Presence.Tuple>> build =
                target -> owning.of(target).stream().map(this::tuple).toList();
        return notifier.hasSubscribers(group) ? members.computeIfAbsent(group, build) : build.apply(group);
    }

    private Presence.Tuple tuple(OwnerEntry entry) {
        Presence.Tuple plain = PerGroupPidf.INSTANCE.tuple(entry.user(), entry.holders(), Optional.of(entry.expires()));
        List<Presence.FunctionalAlias> aliases = optionalServices.aliases().stream()
                .flatMap(known -> known.heldBy(entry.user()).stream())
                .map(Presence.FunctionalAlias::of)
                .toList();
        return new Presence.Tuple(plain.id(), plain.affiliations(), aliases, false);
    }

    void membersChanged(Uri group) {
        members.remove(group);
        notifier.changed(group, target -> filter(target).wants(Item.AFFILIATED_USERS), Optional.empty());
    }

    void aliasesChanged(UserId user) {
        owning.targets(user).forEach(this::membersChanged);
    }

    /** The alias or call feature has started. While it was stopped, subscribers were told of no aliases or calls. */
    void optionalServiceStarted() {
        members.clear();
        notifier.changedAll();
    }

    void activityChanged(GroupId group) {
        notifier.changed(
                group.uri(),
                target -> Stream.of(Item.GROUP_STATUS, Item.BROADCAST_ALIAS, Item.CALL_ONGOING)
                        .anyMatch(filter(target)::wants),
                Optional.empty());
    }

    void siteChanged(Site before, Site after) {
        for (SubscriptionRecord subscription : notifier.all()) {
            GroupId group = new GroupId(subscription.interest().resource());
            if (filter(subscription.interest()).wants(Item.REGROUP_ALIAS)
                    && !regroupAlias(group, before).equals(regroupAlias(group, after))) {
                notifier.changed(subscription, Optional.empty());
            }
        }
    }

    @Override
    public void ended(SubscriptionRecord subscription, boolean forgotten) {
        if (!notifier.hasSubscribers(subscription.interest().resource())) {
            members.remove(subscription.interest().resource());
            bodies.remove(subscription.interest().resource());
        }
    }

    @Override
    public Body body(SubscriptionTarget target) {
        return Body.of(target.info(), filter(target));
    }

    @Override
    public Optional<PeerRequest> onward(SubscriptionTarget target, Body body) {
        return PeerRequest.toOwner("SUBSCRIBE", target.resource(), events.site(), body)
                .map(PeerRequest::presence);
    }

    private static Optional<Uri> regroupAlias(GroupId group, Site site) {
        return site.temporaryGroupOf(group).map(temporary -> temporary.id().uri());
    }

    private static SimpleFilter filter(SubscriptionTarget target) {
        Set<Item> named = EnumSet.allOf(Item.class);
        named.removeIf(item -> !target.filter().contains(item.name()));
        return SimpleFilter.ofItems(named.isEmpty() ? EnumSet.allOf(Item.class) : named);
    }
}
