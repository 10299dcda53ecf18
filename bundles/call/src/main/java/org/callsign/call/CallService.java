package org.callsign.call;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.view.CallView;
import org.callsign.call.context.CallOptionalServices;
import org.callsign.call.controlling.ControlledCall;
import org.callsign.call.leg.LegContent;
import org.callsign.codec.ReleaseReason;
import org.callsign.kernel.Loop;
import org.callsign.ports.affiliation.AffiliationListener;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.AliasHolderListener;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.CallControl;
import org.callsign.ports.call.GroupActivities;
import org.callsign.ports.call.GroupActivity;
import org.callsign.ports.call.GroupActivityListener;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.GroupSessionListener;
import org.callsign.ports.call.GroupSessions;
import org.callsign.ports.call.PrivateEmergency;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.Talker;
import org.callsign.ports.policy.PluginEventPublisher;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.ports.registration.RegistrationListener;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipService;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** The bundle's component: handles call requests, listens to the other features, and offers them its calls. */
@Component(
        service = {
            RequestHandler.class,
            SiteListener.class,
            PolicyListener.class,
            AliasHolderListener.class,
            RegistrationListener.class,
            AffiliationListener.class,
            CallView.class,
            CallControl.class,
            GroupSessions.class,
            GroupActivities.class
        },
        immediate = true)
public final class CallService
        implements RequestHandler,
                SiteListener,
                PolicyListener,
                AliasHolderListener,
                RegistrationListener,
                AffiliationListener,
                CallView,
                CallControl,
                GroupSessions,
                GroupActivities {
    private final Loop loop;
    private final CallFunctions functions;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable Registrations registrations;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable Aliases aliases;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable ServedAffiliations served;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable OwnedAffiliations owned;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable PluginEventPublisher announcements;

    @Reference(policy = DYNAMIC)
    volatile List<GroupSessionListener> sessionListeners = List.of();

    @Reference(policy = DYNAMIC)
    volatile List<GroupActivityListener> activityListeners = List.of();

    /** Calls need {@link Media}, so this component stops and starts with it, and restores its calls from the store. */
    @Activate
    public CallService(
            @Reference Loop loop,
            @Reference SipService sip,
            @Reference Directory directory,
            @Reference Policies policies,
            @Reference Media media) {
        this.loop = loop;
        functions = new CallFunctions(loop, sip, directory, policies, media, new References());
        loop.run(functions::start);
    }

    @Deactivate
    void stop() {
        // Two steps, so that calls learn that their early dialogs have ended before the calls are stored.
        loop.run(functions.dialogs::closeEarly);
        loop.run(functions::suspend);
    }

    /** The number of dialogs that calls hold, for detecting leaks. Call it on the loop. */
    public int dialogCount() {
        return functions.dialogs.size();
    }

    @Override
    public SipFeature feature() {
        return SipFeature.CALL;
    }

    @Override
    public void handle(IncomingRequest incoming) {
        functions.router.handle(incoming);
    }

    @Override
    public void siteChanged(Site before, Site after) {
        functions.siteChanged(before);
    }

    @Override
    public void policiesChanged() {
        functions.calls.refreshFloorPriorities();
    }

    @Override
    public void aliasesChanged(UserId user) {
        functions.calls.aliasesChanged(user);
    }

    @Override
    public void moved(UserId user, SipFlow from, SipFlow to) {
        functions.dialogs.moved(user, from, to);
    }

    @Override
    public List<Call> calls() {
        return loop.call(functions.calls::view);
    }

    @Override
    public List<Call> calls(UserId user) {
        return loop.call(() -> functions.calls.view(user));
    }

    @Override
    public void affiliationChanged(GroupId group, UserId user, Set<ClientId> before, Set<ClientId> after) {
        functions.groups.affiliationChanged(group, user, before, after);
    }

    @Override
    public boolean end(String callId) {
        Optional<ControlledCall> call = functions.calls.withId(callId);
        call.ifPresent(found -> found.release(LegContent.because(ReleaseReason.ADMINISTRATOR_ACTION)));
        return call.isPresent();
    }

    @Override
    public boolean cancelEmergency(GroupId group) {
        return functions.groups.priorities().cancel(group);
    }

    @Override
    public Map<GroupId, Urgency> emergencies() {
        return functions.groups.priorities().all();
    }

    @Override
    public List<PrivateEmergency> privateEmergencies() {
        return functions.privateEmergencies.all();
    }

    @Override
    public boolean cancelPrivateEmergency(UserId one, UserId other) {
        Urgency before = functions.privateEmergencies.between(one, other);
        functions.privateEmergencies.end(one, other);
        functions.calls.of(one).forEach(ControlledCall::privateEmergencyCancelled);
        return before == Urgency.EMERGENCY;
    }

    @Override
    public Optional<Talker> talker(String callId) {
        return functions.calls.withId(callId).flatMap(ControlledCall::talker);
    }

    @Override
    public Optional<SessionLink> mapped(Uri identity) {
        return functions.participation.mappings().mapped(identity);
    }

    @Override
    public Optional<GroupSession> withIdentity(Uri identity) {
        return functions.groups.session(identity);
    }

    @Override
    public Optional<GroupSession> of(GroupId group) {
        return functions.groups.session(group);
    }

    @Override
    public List<GroupId> groupsOf(UserId user) {
        return functions.participation.groupsOf(user);
    }

    @Override
    public GroupActivity activityOf(GroupId group) {
        return functions.groups.activity(group);
    }

    private final class References implements CallOptionalServices {

        @Override
        public Optional<Registrations> registrations() {
            return Optional.ofNullable(registrations);
        }

        @Override
        public Optional<Aliases> aliases() {
            return Optional.ofNullable(aliases);
        }

        @Override
        public Optional<ServedAffiliations> servedAffiliations() {
            return Optional.ofNullable(served);
        }

        @Override
        public Optional<OwnedAffiliations> ownedAffiliations() {
            return Optional.ofNullable(owned);
        }

        @Override
        public Optional<PluginEventPublisher> announcements() {
            return Optional.ofNullable(announcements);
        }

        @Override
        public List<GroupSessionListener> sessionListeners() {
            return sessionListeners;
        }

        @Override
        public List<GroupActivityListener> activityListeners() {
            return activityListeners;
        }
    }
}
