package org.callsign.conference;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.List;
import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.events.SubscriptionRelay;
import org.callsign.kernel.Loop;
import org.callsign.ports.alias.AliasHolderListener;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.GroupSessionListener;
import org.callsign.ports.call.GroupSessions;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.content.ContentIndirection;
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
import org.callsign.sip.SipService;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The bundle's component: handles conference subscriptions, and listens to the other features. */
@Component(
        service = {
            RequestHandler.class,
            GroupSessionListener.class,
            AliasHolderListener.class,
            RegistrationListener.class,
            SiteListener.class,
            PolicyListener.class,
            UserSubscriptions.class
        },
        immediate = true)
public final class ConferenceFunction
        implements RequestHandler,
                GroupSessionListener,
                AliasHolderListener,
                RegistrationListener,
                SiteListener,
                PolicyListener,
                UserSubscriptions {
    private final ConferenceOptionalServices optionalServices =
            new ConferenceOptionalServices(() -> Optional.ofNullable(this.indirection));
    private final EventFramework events;
    private final TemporaryGroupSubscriptions temporaryGroupSubscriptions;
    private final ConferenceStates conferences;
    private final ConferenceNotifier conferenceNotifier;
    private final ConferenceSubscribeRouter router;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable Registrations registrations;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable ContentIndirection indirection;

    @Activate
    public ConferenceFunction(
            @Reference Loop loop,
            @Reference SipService sip,
            @Reference Directory directory,
            @Reference Policies policies) {
        events = new EventFramework(loop, sip, directory, SipFeature.CONFERENCE);
        temporaryGroupSubscriptions = new TemporaryGroupSubscriptions(events);
        conferences = new ConferenceStates(events, optionalServices, temporaryGroupSubscriptions);
        conferenceNotifier = new ConferenceNotifier(
                events, optionalServices, new RosterAuthorisation(events, optionalServices, policies), conferences);
        SubscriptionRelay relay =
                new SubscriptionRelay(events, "roster", new ParticipatingRelay(events, optionalServices));
        router = new ConferenceSubscribeRouter(conferenceNotifier, relay, sip);
        loop.run(() -> {
            relay.start();
            events.start();
        });
    }

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    void bindSessions(GroupSessions sessions) {
        events.loop().execute(() -> {
            suspend();
            optionalServices.sessions = Optional.of(sessions);
            conferenceNotifier.resume();
            events.authoriseAgain();
            events.loop().execute(temporaryGroupSubscriptions::dropUnwanted);
        });
    }

    void unbindSessions(GroupSessions sessions) {
        events.loop()
                .execute(
                        () -> optionalServices.sessions.filter(sessions::equals).ifPresent(same -> suspend()));
    }

    /** Subscriptions wait for the call function, whose calls may come back with it. */
    private void suspend() {
        optionalServices.sessions = Optional.empty();
        conferences.all().forEach(ConferenceState::close);
    }

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    void bindAliases(Aliases aliases) {
        events.loop().execute(() -> {
            optionalServices.aliases = Optional.of(aliases);
            conferences.all().forEach(ConferenceState::changed);
        });
    }

    void unbindAliases(Aliases aliases) {
        events.loop()
                .execute(() ->
                        optionalServices.aliases = optionalServices.aliases.filter(other -> !other.equals(aliases)));
    }

    @Override
    public SipFeature feature() {
        return SipFeature.CONFERENCE;
    }

    @Override
    public void handle(IncomingRequest incoming) {
        if (incoming.sender() instanceof SenderIdentity.InDialog) {
            events.handleInDialog(incoming);
        } else if (optionalServices.sessions.isEmpty()) {
            incoming.respond(ConferenceMessages.NO_CALL_FUNCTION);
        } else if (incoming.sender() instanceof SenderIdentity.Server server) {
            router.fromPeer(incoming, server.peer(), optionalServices.sessions.get());
        } else {
            Requester.of(incoming, registrations)
                    .ifPresent(client -> router.fromClient(incoming, client, optionalServices.sessions.orElseThrow()));
        }
    }

    @Override
    public void joined(GroupSession session, GroupSession.Attendee attendee) {
        conferences.find(session.identity()).ifPresent(ConferenceState::changed);
    }

    @Override
    public void left(GroupSession session, UserId user) {
        conferenceNotifier.left(session, user);
        conferences.find(session.identity()).ifPresent(ConferenceState::changed);
    }

    @Override
    public void merged(GroupSession session, SessionLink other) {
        conferences.find(session.identity()).ifPresent(ConferenceState::relink);
    }

    @Override
    public void split(GroupSession session, SessionLink other) {
        conferenceNotifier.left(session, other.group());
        conferences.find(session.identity()).ifPresent(ConferenceState::relink);
    }

    @Override
    public void ended(GroupSession session) {
        conferences.find(session.identity()).ifPresent(ConferenceState::close);
    }

    @Override
    public void aliasesChanged(UserId user) {
        conferences.all().stream()
                .filter(conference -> conference.session().involves(user))
                .forEach(ConferenceState::changed);
    }

    @Override
    public void moved(UserId user, SipFlow from, SipFlow to) {
        events.moved(user, from, to);
    }

    @Override
    public void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {
        events.loggedOff(ended, remaining);
    }

    @Override
    public void siteChanged(Site before, Site after) {
        events.siteChanged(before, after);
    }

    @Override
    public void policiesChanged() {
        events.authoriseAgain();
    }

    @Override
    public List<SubscriptionSummary> subscriptionsOf(UserId user) {
        return events.subscriptionsOf(user);
    }
}
