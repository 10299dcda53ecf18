package org.callsign.affiliation;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.SimpleFilter;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.ports.affiliation.AffiliationListener;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.AliasHolderListener;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.GroupActivities;
import org.callsign.ports.call.GroupActivityListener;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.RegistrationListener;
import org.callsign.ports.registration.Registrations;
import org.callsign.ports.subscription.SubscriptionSummary;
import org.callsign.ports.subscription.UserSubscriptions;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipService;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The bundle's component: routes its requests, and connects the serving and owning sides to the other features. */
@Component(
        service = {
            RequestHandler.class,
            ServedAffiliations.class,
            OwnedAffiliations.class,
            RegistrationListener.class,
            AliasHolderListener.class,
            GroupActivityListener.class,
            SiteListener.class,
            PolicyListener.class,
            UserSubscriptions.class
        },
        immediate = true)
public final class AffiliationFunction
        implements RequestHandler,
                ServedAffiliations,
                OwnedAffiliations,
                RegistrationListener,
                AliasHolderListener,
                GroupActivityListener,
                SiteListener,
                PolicyListener,
                UserSubscriptions {
    private final EventFramework events;
    private final GroupOwner owner;
    private final AffiliationServingServer serving;
    private final NegotiatedAffiliation negotiated;
    private final AtomicReference<@Nullable Aliases> aliases = new AtomicReference<>();
    private final AtomicReference<@Nullable GroupActivities> activities = new AtomicReference<>();

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable Registrations registrations;

    @Reference(policy = DYNAMIC)
    volatile List<AffiliationListener> listeners = List.of();

    @Activate
    public AffiliationFunction(
            @Reference Loop loop,
            @Reference SipService sip,
            @Reference Directory directory,
            @Reference Policies policies) {
        AffiliationOptionalServices optionalServices = new BoundServices();
        events = new EventFramework(loop, sip, directory, SipFeature.AFFILIATION);
        owner = new GroupOwner(events, policies, optionalServices);
        serving = new AffiliationServingServer(events, policies, optionalServices, owner.owning());
        negotiated = new NegotiatedAffiliation(events, serving.access(), optionalServices);
        loop.run(() -> {
            owner.owning().start();
            owner.dynamicData().start();
            serving.servingSide().start();
            events.start();
            owner.removeIneligible();
            serving.applyLimits();
        });
    }

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    void bindAliases(Aliases started) {
        aliases.set(started);
        events.loop().execute(owner.dynamicData()::optionalServiceStarted);
    }

    void unbindAliases(Aliases stopped) {
        aliases.compareAndSet(stopped, null);
    }

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    void bindActivities(GroupActivities started) {
        activities.set(started);
        events.loop().execute(owner.dynamicData()::optionalServiceStarted);
    }

    void unbindActivities(GroupActivities stopped) {
        activities.compareAndSet(stopped, null);
    }

    @Override
    public SipFeature feature() {
        return SipFeature.AFFILIATION;
    }

    @Override
    public void handle(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        if (incoming.sender() instanceof SenderIdentity.InDialog) {
            events.handleInDialog(incoming);
        } else if (incoming.toControlling() && request.is("PUBLISH")) {
            owner.owning().publish(incoming);
        } else {
            Requester.of(incoming, registrations).ifPresent(requester -> handle(incoming, requester));
        }
    }

    private void handle(IncomingRequest incoming, Requester requester) {
        SipRequest request = incoming.request();
        Uri target = requester.target(request);
        Optional<SimpleFilter> filter = request.part(SimpleFilter.class);
        Optional<Uri> selected = filter.flatMap(SimpleFilter::tupleId).flatMap(Uri::parse);
        if (request.is("PUBLISH")) {
            serving.publish(incoming, requester, new UserId(target));
        } else if (request.is("MESSAGE")) {
            negotiated.recommend(incoming, requester, new UserId(target));
        } else if (incoming.toControlling()
                && selected.equals(Optional.of(requester.user().uri()))) {
            owner.owning().subscribe(incoming, target, requester.user());
        } else if (incoming.toControlling() || isAboutGroup(target, filter, selected)) {
            owner.dynamicData().subscribe(incoming, requester, target);
        } else {
            serving.servingSide().subscribe(incoming, requester);
        }
    }

    /** A peer's ID could be a user's or a group's; then the filter tells. */
    private boolean isAboutGroup(Uri target, Optional<SimpleFilter> filter, Optional<Uri> selected) {
        Site site = events.site();
        return site.group(new GroupId(target)).isPresent()
                || (site.user(new UserId(target)).isEmpty()
                        && (selected.equals(Optional.of(target))
                                || filter.filter(one -> one.tupleId().isEmpty()).isPresent()));
    }

    @Override
    public void siteChanged(Site before, Site after) {
        owner.removeIneligible();
        owner.dynamicData().siteChanged(before, after);
        serving.applyLimits();
        events.siteChanged(before, after);
    }

    @Override
    public List<SubscriptionSummary> subscriptionsOf(UserId user) {
        return events.subscriptionsOf(user);
    }

    @Override
    public void policiesChanged() {
        events.authoriseAgain();
    }

    @Override
    public void restored(Registrations known) {
        serving.logOffAbsent(known);
        events.logOffAbsent(known);
    }

    @Override
    public void settingsPublished(UserId user, ClientId client) {
        serving.implicit().byConfiguration(user, client);
    }

    @Override
    public void moved(UserId user, SipFlow from, SipFlow to) {
        events.moved(user, from, to);
    }

    @Override
    public void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {
        serving.loggedOff(ended, remaining);
        events.loggedOff(ended, remaining);
    }

    @Override
    public void aliasesChanged(UserId user) {
        owner.dynamicData().aliasesChanged(user);
    }

    @Override
    public void activityChanged(GroupId group) {
        owner.dynamicData().activityChanged(group);
    }

    @Override
    public List<Affiliated> of(UserId user) {
        return serving.implicit().of(user);
    }

    @Override
    public Set<ClientId> clients(UserId user, GroupId group) {
        return serving.implicit().clients(user, group);
    }

    @Override
    public void beginImplicit(UserId user, ClientId client, GroupId group, boolean emergency, Reply<Boolean> admitted) {
        serving.implicit().beginImplicit(user, client, group, emergency, admitted);
    }

    @Override
    public void settle(UserId user, ClientId client, GroupId group, boolean accepted) {
        serving.implicit().settle(user, client, group, accepted);
    }

    @Override
    public boolean deaffiliate(UserId user, ClientId client, GroupId group) {
        return serving.implicit().deaffiliate(user, client, group);
    }

    @Override
    public List<UserId> users(GroupId group) {
        return owner.users(group);
    }

    @Override
    public Set<ClientId> clients(GroupId group, UserId user) {
        return owner.clients(group, user);
    }

    @Override
    public void affiliate(GroupId group, UserId user, ClientId client, boolean emergency, Reply<Boolean> affiliated) {
        owner.affiliate(group, user, client, emergency, affiliated);
    }

    @Override
    public boolean deaffiliate(GroupId group, UserId user, ClientId client) {
        return owner.deaffiliate(group, user, client);
    }

    private final class BoundServices implements AffiliationOptionalServices {
        @Override
        public Optional<Registrations> registrations() {
            return Optional.ofNullable(registrations);
        }

        @Override
        public Optional<Aliases> aliases() {
            return Optional.ofNullable(aliases.get());
        }

        @Override
        public Optional<GroupActivities> activities() {
            return Optional.ofNullable(activities.get());
        }

        @Override
        public List<AffiliationListener> listeners() {
            return listeners;
        }
    }
}
