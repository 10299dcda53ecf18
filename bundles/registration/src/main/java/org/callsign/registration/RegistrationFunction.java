package org.callsign.registration;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.events.Events;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Turns;
import org.callsign.ports.registration.Binding;
import org.callsign.ports.registration.Originator;
import org.callsign.ports.registration.RegistrationListener;
import org.callsign.ports.registration.Registrations;
import org.callsign.ports.subscription.SubscriptionSummary;
import org.callsign.ports.subscription.UserSubscriptions;
import org.callsign.sip.Feature;
import org.callsign.sip.Flow;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.sip.Sip;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bundle's face: takes its requests, and tells the other features who is logged on. */
@Component(
        service = {RequestHandler.class, Registrations.class, SiteListener.class, UserSubscriptions.class},
        immediate = true)
public final class RegistrationFunction implements RequestHandler, Registrations, SiteListener, UserSubscriptions {
    private static final Logger LOG = LoggerFactory.getLogger(RegistrationFunction.class);

    private final Events events;
    private final Turns<Uri> turns;
    private final Bindings bindings;
    private final Clients clients;
    private final Authorisations authorisations;
    private final Registrar registrar;
    private final ServiceSettings settings;
    private final List<RegistrationListener> listeners = new CopyOnWriteArrayList<>();

    @Activate
    public RegistrationFunction(
            @Reference Loop loop, @Reference Sip sip, @Reference Directory directory, @Reference AccessTokens tokens) {
        Announcer announcer = new Announcer();
        events = new Events(loop, sip, directory, Feature.REGISTRATION);
        turns = new Turns<>(loop);
        bindings = new Bindings(loop, "registrations", announcer);
        Unbound unbound = new Unbound(loop);
        clients = new Clients(bindings, unbound, tokens.required(), events::site);
        authorisations = new Authorisations(events, tokens, bindings, unbound, clients);
        registrar = new Registrar(events, bindings, unbound, authorisations);
        settings = new ServiceSettings(events, bindings, clients, authorisations, announcer);
        loop.run(() -> {
            bindings.start();
            unbound.start();
            authorisations.review(events.site());
            events.start();
        });
    }

    /** A listener that comes later than this bundle, or was there before it, may have missed log-offs. */
    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void bindListener(RegistrationListener listener) {
        listeners.add(listener);
        events.loop().execute(() -> {
            if (listeners.contains(listener)) {
                listener.restored(this);
            }
        });
    }

    void unbindListener(RegistrationListener listener) {
        listeners.remove(listener);
    }

    @Override
    public Feature feature() {
        return Feature.REGISTRATION;
    }

    @Override
    public void handle(Incoming incoming) {
        if (incoming.sender() instanceof Sender.InDialog) {
            events.handleInDialog(incoming);
        } else if (!(incoming.sender() instanceof Sender.Client sender)) {
            incoming.respond(Response.refusal(403, "a peer has no clients here"));
        } else {
            turns.take(sender.identity(), turn -> handle(incoming, sender, turn));
        }
    }

    /** An identity's further requests wait while its token is checked. */
    private void handle(Incoming incoming, Sender.Client sender, Turns.Turn turn) {
        Request request = incoming.request();
        if (request.is("REGISTER")) {
            registrar.register(incoming, sender, turn);
        } else if (Clients.isTooLong(request.info().get(McpttInfo.CLIENT_ID))) {
            incoming.respond(Clients.ID_TOO_LONG);
        } else if (settings.bearsToken(request)) {
            Uri identity = sender.identity();
            authorisations.check(
                    identity, request.info(), turn, grant -> settings.publishWithToken(incoming, identity, grant));
        } else {
            Optional<Clients.Client> client = clients.identify(incoming);
            if (client.isEmpty()) {
                incoming.respond(UNKNOWN);
            } else if (request.is("PUBLISH")) {
                settings.publish(incoming, client.get());
            } else {
                settings.subscribe(incoming, client.get());
            }
        }
    }

    @Override
    public Optional<Originator> identify(Incoming incoming) {
        return clients.identify(incoming).map(client -> new Originator(client.user(), client.id()));
    }

    @Override
    public List<Binding> of(UserId user) {
        return bindings.bindingsOf(user);
    }

    @Override
    public Optional<Instant> lastSeen(Binding binding) {
        return bindings.lastSeen(binding);
    }

    @Override
    public List<SubscriptionSummary> subscriptionsOf(UserId user) {
        return events.subscriptionsOf(user);
    }

    @Override
    public void siteChanged(Site before, Site after) {
        authorisations.review(before);
    }

    /** Tells each listener in a step of its own, so that one's failure is not another's. */
    private final class Announcer implements RegistrationListener {
        @Override
        public void settingsPublished(UserId user, ClientId client) {
            tell(listener -> listener.settingsPublished(user, client));
        }

        @Override
        public void moved(UserId user, Flow from, Flow to) {
            events.moved(user, from, to);
            tell(listener -> listener.moved(user, from, to));
        }

        @Override
        public void loggedOff(Binding ended, List<Binding> remaining) {
            LOG.debug("{} has logged off at {}", ended.user(), ended.flow());
            events.loggedOff(ended, remaining);
            settings.changed(ended.user());
            tell(listener -> listener.loggedOff(ended, remaining));
        }

        private void tell(Consumer<RegistrationListener> news) {
            listeners.forEach(listener -> events.loop().execute(() -> news.accept(listener)));
        }
    }
}
