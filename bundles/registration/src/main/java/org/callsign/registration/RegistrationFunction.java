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
import org.callsign.events.EventFramework;
import org.callsign.kernel.Loop;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.ports.registration.Originator;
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
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipService;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bundle's component: handles its requests, and tells the other features who is logged on. */
@Component(
        service = {RequestHandler.class, Registrations.class, SiteListener.class, UserSubscriptions.class},
        immediate = true)
public final class RegistrationFunction implements RequestHandler, Registrations, SiteListener, UserSubscriptions {
    private static final Logger LOG = LoggerFactory.getLogger(RegistrationFunction.class);

    private final EventFramework events;
    private final PerKeySerialiser<Uri> serialiser;
    private final BindingStore bindings;
    private final OriginatorLookup originatorLookup;
    private final ServiceAuthorisation serviceAuthorisation;
    private final Registrar registrar;
    private final ServiceSettings settings;
    private final List<RegistrationListener> listeners = new CopyOnWriteArrayList<>();

    @Activate
    public RegistrationFunction(
            @Reference Loop loop,
            @Reference SipService sip,
            @Reference Directory directory,
            @Reference AccessTokens tokens) {
        ListenerNotifier notifier = new ListenerNotifier();
        events = new EventFramework(loop, sip, directory, SipFeature.REGISTRATION);
        serialiser = new PerKeySerialiser<>(loop);
        bindings = new BindingStore(loop, "registrations", notifier);
        UnboundRegistrations unbound = new UnboundRegistrations(loop);
        originatorLookup = new OriginatorLookup(bindings, unbound, tokens.required(), events::site);
        serviceAuthorisation = new ServiceAuthorisation(events, tokens, bindings, unbound, originatorLookup);
        registrar = new Registrar(events, bindings, unbound, serviceAuthorisation);
        settings = new ServiceSettings(events, bindings, originatorLookup, serviceAuthorisation, notifier);
        loop.run(() -> {
            bindings.start();
            unbound.start();
            serviceAuthorisation.review(events.site());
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
    public SipFeature feature() {
        return SipFeature.REGISTRATION;
    }

    @Override
    public void handle(IncomingRequest incoming) {
        if (incoming.sender() instanceof SenderIdentity.InDialog) {
            events.handleInDialog(incoming);
        } else if (!(incoming.sender() instanceof SenderIdentity.Client sender)) {
            incoming.respond(SipResponse.refusal(403, "a peer has no clients here"));
        } else {
            serialiser.take(sender.identity(), turn -> handle(incoming, sender, turn));
        }
    }

    /** An identity's further requests wait while its token is checked. */
    private void handle(IncomingRequest incoming, SenderIdentity.Client sender, PerKeySerialiser.Turn turn) {
        SipRequest request = incoming.request();
        if (request.is("REGISTER")) {
            registrar.register(incoming, sender, turn);
        } else if (OriginatorLookup.isTooLong(request.info().get(McpttInfo.CLIENT_ID))) {
            incoming.respond(OriginatorLookup.ID_TOO_LONG);
        } else if (settings.hasAccessToken(request)) {
            Uri identity = sender.identity();
            serviceAuthorisation.check(
                    identity, request.info(), turn, grant -> settings.publishWithToken(incoming, identity, grant));
        } else {
            Optional<OriginatorLookup.Client> client = originatorLookup.identify(incoming);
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
    public Optional<Originator> identify(IncomingRequest incoming) {
        return originatorLookup.identify(incoming).map(client -> new Originator(client.user(), client.id()));
    }

    @Override
    public List<RegistrationBinding> of(UserId user) {
        return bindings.bindingsOf(user);
    }

    @Override
    public Optional<Instant> lastSeen(RegistrationBinding binding) {
        return bindings.lastSeen(binding);
    }

    @Override
    public List<SubscriptionSummary> subscriptionsOf(UserId user) {
        return events.subscriptionsOf(user);
    }

    @Override
    public void siteChanged(Site before, Site after) {
        serviceAuthorisation.review(before);
    }

    /** Tells each listener in a step of its own, so that an exception in one does not affect the others. */
    private final class ListenerNotifier implements RegistrationListener {
        @Override
        public void settingsPublished(UserId user, ClientId client) {
            tell(listener -> listener.settingsPublished(user, client));
        }

        @Override
        public void moved(UserId user, SipFlow from, SipFlow to) {
            events.moved(user, from, to);
            tell(listener -> listener.moved(user, from, to));
        }

        @Override
        public void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {
            LOG.debug("{} has logged off at {}", ended.user(), ended.flow());
            events.loggedOff(ended, remaining);
            settings.changed(ended.user());
            tell(listener -> listener.loggedOff(ended, remaining));
        }

        private void tell(Consumer<RegistrationListener> event) {
            listeners.forEach(listener -> events.loop().execute(() -> event.accept(listener)));
        }
    }
}
