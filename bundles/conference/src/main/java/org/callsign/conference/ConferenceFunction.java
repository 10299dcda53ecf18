package org.callsign.conference;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.List;
import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.events.Events;
import org.callsign.events.Relay;
import org.callsign.events.Requester;
import org.callsign.kernel.Loop;
import org.callsign.ports.alias.AliasListener;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.GroupSessionListener;
import org.callsign.ports.call.GroupSessions;
import org.callsign.ports.call.SessionLink;
import org.callsign.ports.content.Indirection;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.ports.registration.Binding;
import org.callsign.ports.registration.RegistrationListener;
import org.callsign.ports.registration.Registrations;
import org.callsign.ports.subscription.SubscriptionSummary;
import org.callsign.ports.subscription.UserSubscriptions;
import org.callsign.sip.Feature;
import org.callsign.sip.Flow;
import org.callsign.sip.Incoming;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.Sender;
import org.callsign.sip.Sip;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The bundle's face: takes its requests, and hears what the other features have to tell. */
@Component(
        service = {
            RequestHandler.class,
            GroupSessionListener.class,
            AliasListener.class,
            RegistrationListener.class,
            SiteListener.class,
            PolicyListener.class,
            UserSubscriptions.class
        },
        immediate = true)
public final class ConferenceFunction
        implements RequestHandler,
                GroupSessionListener,
                AliasListener,
                RegistrationListener,
                SiteListener,
                PolicyListener,
                UserSubscriptions {
    private final Neighbours neighbours = new Neighbours(() -> Optional.ofNullable(this.indirection));
    private final Events events;
    private final CrossSubscriptions crossSubscriptions;
    private final Conferences conferences;
    private final Focus focus;
    private final Reception reception;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable Registrations registrations;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable Indirection indirection;

    @Activate
    public ConferenceFunction(
            @Reference Loop loop, @Reference Sip sip, @Reference Directory directory, @Reference Policies policies) {
        events = new Events(loop, sip, directory, Feature.CONFERENCE);
        crossSubscriptions = new CrossSubscriptions(events);
        conferences = new Conferences(events, neighbours, crossSubscriptions);
        focus = new Focus(events, neighbours, new Admission(events, neighbours, policies), conferences);
        Relay relay = new Relay(events, "roster", new Onward(events, neighbours));
        reception = new Reception(focus, relay, sip);
        loop.run(() -> {
            relay.start();
            events.start();
        });
    }

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    void bindSessions(GroupSessions sessions) {
        events.loop().execute(() -> {
            suspend();
            neighbours.sessions = Optional.of(sessions);
            focus.resume();
            events.authoriseAgain();
            events.loop().execute(crossSubscriptions::dropUnwanted);
        });
    }

    void unbindSessions(GroupSessions sessions) {
        events.loop().execute(() -> neighbours.sessions.filter(sessions::equals).ifPresent(same -> suspend()));
    }

    /** Subscriptions wait for the call function, whose calls may come back with it. */
    private void suspend() {
        neighbours.sessions = Optional.empty();
        conferences.all().forEach(Conference::close);
    }

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    void bindAliases(Aliases aliases) {
        events.loop().execute(() -> {
            neighbours.aliases = Optional.of(aliases);
            conferences.all().forEach(Conference::changed);
        });
    }

    void unbindAliases(Aliases aliases) {
        events.loop().execute(() -> neighbours.aliases = neighbours.aliases.filter(other -> !other.equals(aliases)));
    }

    @Override
    public Feature feature() {
        return Feature.CONFERENCE;
    }

    @Override
    public void handle(Incoming incoming) {
        if (incoming.sender() instanceof Sender.InDialog) {
            events.handleInDialog(incoming);
        } else if (neighbours.sessions.isEmpty()) {
            incoming.respond(Forms.NO_CALL_FUNCTION);
        } else if (incoming.sender() instanceof Sender.Server server) {
            reception.fromPeer(incoming, server.peer(), neighbours.sessions.get());
        } else {
            Requester.of(incoming, registrations)
                    .ifPresent(client -> reception.fromClient(incoming, client, neighbours.sessions.orElseThrow()));
        }
    }

    @Override
    public void joined(GroupSession session, GroupSession.Attendee attendee) {
        conferences.find(session.identity()).ifPresent(Conference::changed);
    }

    @Override
    public void left(GroupSession session, UserId user) {
        focus.left(session, user);
        conferences.find(session.identity()).ifPresent(Conference::changed);
    }

    @Override
    public void merged(GroupSession session, SessionLink other) {
        conferences.find(session.identity()).ifPresent(Conference::relink);
    }

    @Override
    public void split(GroupSession session, SessionLink other) {
        focus.left(session, other.group());
        conferences.find(session.identity()).ifPresent(Conference::relink);
    }

    @Override
    public void ended(GroupSession session) {
        conferences.find(session.identity()).ifPresent(Conference::close);
    }

    @Override
    public void aliasesChanged(UserId user) {
        conferences.all().stream()
                .filter(conference -> conference.session().involves(user))
                .forEach(Conference::changed);
    }

    @Override
    public void moved(UserId user, Flow from, Flow to) {
        events.moved(user, from, to);
    }

    @Override
    public void loggedOff(Binding ended, List<Binding> remaining) {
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
