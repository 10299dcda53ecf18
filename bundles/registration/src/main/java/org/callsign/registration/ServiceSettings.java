package org.callsign.registration;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EntityTag;
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notifier;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.SubscriptionTarget;
import org.callsign.ports.registration.RegistrationListener;
import org.callsign.ports.registration.Registrations;
import org.callsign.registration.OriginatorLookup.Client;
import org.callsign.registration.Registration.Settings;
import org.callsign.sip.Expires;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** The {@code poc-settings} event package (TS 24.379 7.3.3 to 7.3.6). */
final class ServiceSettings implements EventPackage {
    private static final SipResponse NO_SETTINGS = SipResponse.refusal(400, "the poc-settings body is missing");

    private final EventFramework events;
    private final BindingStore bindings;
    private final OriginatorLookup originatorLookup;
    private final ServiceAuthorisation serviceAuthorisation;
    private final RegistrationListener listener;
    private final Notifier notifier;

    ServiceSettings(
            EventFramework events,
            BindingStore bindings,
            OriginatorLookup originatorLookup,
            ServiceAuthorisation serviceAuthorisation,
            RegistrationListener listener) {
        this.events = events;
        this.bindings = bindings;
        this.originatorLookup = originatorLookup;
        this.serviceAuthorisation = serviceAuthorisation;
        this.listener = listener;
        notifier = events.notifier("settings-subscriptions", this);
    }

    /** Whether a request is a PUBLISH that asks for service authorisation. To log off needs no valid token. */
    boolean hasAccessToken(SipRequest request) {
        return serviceAuthorisation.byToken()
                && request.is("PUBLISH")
                && request.info().has(McpttInfo.ACCESS_TOKEN)
                && !Lifetimes.isZero(request);
    }

    /** 7.3.3: binds the token's user to the sender, and then takes the settings. */
    void publishWithToken(IncomingRequest incoming, Uri identity, BindingGrant grant) {
        SipRequest request = incoming.request();
        Optional<ClientId> id = request.info().get(McpttInfo.CLIENT_ID);
        Registration registration = originatorLookup
                .choose(incoming, identity, id)
                .filter(one -> !one.isImplied())
                .orElseGet(() -> Registration.implied(
                        identity, incoming.flow(), events.loop().now()));
        if (!(grant instanceof BindingGrant.Granted granted)) {
            incoming.respond(
                    grant instanceof BindingGrant.Refused refused ? refused.response() : ServiceAuthorisation.FAILURE);
        } else if (!serviceAuthorisation.hasRoom(granted.user(), List.of(registration), List.of(), id)) {
            incoming.respond(ServiceAuthorisation.TOO_MANY);
        } else if (request.part(PocSettings.class).isEmpty()
                && EntityTag.in(request).isEmpty()) {
            incoming.respond(NO_SETTINGS);
        } else if (!events.loop().writable()) {
            incoming.respond(SipResponse.STORE_FAILING);
        } else {
            UserId user = granted.user().id();
            Registration bound = serviceAuthorisation.bind(user, registration, id);
            bindings.seen(bound);
            publish(incoming, new Client(user, bound, id.or(bound::latestClient)));
        }
    }

    void publish(IncomingRequest incoming, Client client) {
        SipRequest request = incoming.request();
        Optional<EntityTag> presented = EntityTag.in(request);
        Optional<Settings> matched = presented.flatMap(tag -> client.registration().settings().stream()
                .filter(settings -> settings.tag().matches(tag))
                .findFirst());
        Optional<PocSettings> document = request.part(PocSettings.class);
        long seconds = request.expires().orElse(Expires.MAX);
        if (!isAboutSender(request, client)) {
            incoming.respond(Registrations.UNKNOWN);
        } else if (presented.isPresent() && matched.isEmpty()) {
            incoming.respond(EntityTag.UNKNOWN);
        } else if (seconds > 0 && document.isEmpty()) {
            refresh(incoming, client, presented, matched, seconds);
        } else if (!events.loop().writable()) {
            incoming.respond(SipResponse.STORE_FAILING);
        } else if (seconds == 0) {
            incoming.acknowledge(
                    EntityTag.fresh(SipFeature.REGISTRATION, events.loop()).granting(0));
            serviceAuthorisation.logOff(
                    client.user(),
                    client.registration(),
                    matched.flatMap(Settings::client).or(client::id));
        } else {
            store(incoming, client, document.orElseThrow(), seconds);
        }
    }

    private void refresh(
            IncomingRequest incoming,
            Client client,
            Optional<EntityTag> presented,
            Optional<Settings> matched,
            long seconds) {
        if (presented.isEmpty() || matched.isEmpty()) {
            incoming.respond(NO_SETTINGS);
            return;
        }
        EntityTag tag = presented.get().refreshed();
        Instant until = events.loop().now().plusSeconds(seconds);
        bindings.put(client.user(), client.registration().with(matched.get().refreshed(tag, until)));
        incoming.respond(granting(tag, seconds, client));
    }

    private void store(IncomingRequest incoming, Client client, PocSettings document, long seconds) {
        // Some clients make up a new entity ID each time, so one that is not the client's serves too.
        Optional<PocSettings.Entity> entity = document.entities().stream()
                .min(Comparator.comparing(one -> !client.id().equals(Optional.of(new ClientId(one.id())))));
        Settings settings = new Settings(
                client.id(),
                entity.flatMap(PocSettings.Entity::answerMode),
                entity.map(PocSettings.Entity::profileIndex).orElse(OptionalInt.empty()),
                EntityTag.fresh(SipFeature.REGISTRATION, events.loop()),
                events.loop().now().plusSeconds(seconds));
        bindings.put(client.user(), client.registration().with(settings));
        incoming.acknowledge(bindings.withMultipleDevicesInd(client.user(), granting(settings.tag(), seconds, client)));
        changed(client.user());
        client.id().ifPresent(id -> listener.settingsPublished(client.user(), id));
    }

    /** Some clients are told less than the settings last. */
    private SipResponse granting(EntityTag tag, long seconds, Client client) {
        return tag.granting(Lifetimes.granted(seconds, events.site(), Optional.of(client.user())));
    }

    void subscribe(IncomingRequest incoming, Client client) {
        if (isAboutSender(incoming.request(), client)) {
            notifier.subscribe(incoming, SubscriptionTarget.of(client.user().uri(), client.user()));
        } else {
            incoming.respond(SipResponse.refusal(403, "users subscribe only to their own settings"));
        }
    }

    void changed(UserId user) {
        notifier.changed(user.uri());
    }

    private static boolean isAboutSender(SipRequest request, Client client) {
        return request.info()
                .get(McpttInfo.REQUEST_URI)
                .orElse(client.user().uri())
                .equals(client.user().uri());
    }

    @Override
    public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
        check.answer(bindings.of(new UserId(target.resource())).isEmpty() ? Registrations.UNKNOWN : SipResponse.OK);
    }

    @Override
    public Optional<Body> state(NotifyTrigger trigger) {
        Uri user = trigger.interest().resource();
        List<PocSettings.Entity> entities = bindings.of(new UserId(user)).stream()
                .flatMap(registration -> registration.settings().stream())
                .map(settings -> new PocSettings.Entity(
                        settings.client().map(ClientId::value).orElse(user.toString()),
                        settings.answerMode(),
                        settings.profileIndex(),
                        false))
                .toList();
        return Optional.of(Body.of(new PocSettings(entities)));
    }
}
