package org.callsign.registration;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.PocSettings;
import org.callsign.events.EntityTag;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;

/**
 * A binding with all that the registrar keeps beside it.
 *
 * @param thirdParty whether a core registered it, and so stands between this server and its clients
 * @param byToken whether an access token authorised it
 * @param clients the client IDs that it has shown, the latest last
 * @param latest the REGISTER that made or last refreshed it; none if it is implied, or an older version stored it
 */
record Registration(
        Uri identity,
        Contact contact,
        boolean thirdParty,
        SipFlow flow,
        Instant expires,
        boolean byToken,
        List<ClientId> clients,
        List<Settings> settings,
        Optional<LatestRegister> latest) {
    /**
     * What orders the REGISTER requests of one client (RFC 3261 10.3, step 7), and when this one came. Every
     * registration has one, so it is kept small.
     *
     * @param callId the CRC-32 of the Call-ID, which need only tell one identity's clients apart
     */
    record LatestRegister(int callId, long cseq, long epochSecond) {
        static LatestRegister of(SipRequest request, Instant now) {
            CRC32 checksum = new CRC32();
            checksum.update(request.callId().getBytes(StandardCharsets.UTF_8));
            return new LatestRegister((int) checksum.getValue(), request.sequence(), now.getEpochSecond());
        }
    }

    /**
     * The address that was registered.
     *
     * @param instance the {@code +sip.instance} of RFC 5626, which stays the same when the address does not
     * @param tagged whether the client registered it with the MCPTT feature tags
     */
    record Contact(Uri uri, Optional<String> instance, List<String> path, boolean tagged) {
        String header() {
            return HeaderValue.address(uri)
                    + instance.map(id -> ";+sip.instance=" + HeaderValue.quoted(id))
                            .orElse("");
        }
    }

    /** One client's service settings (TS 24.379 7.4.1.2), as a publication. */
    record Settings(
            Optional<ClientId> client,
            Optional<PocSettings.AnswerMode> answerMode,
            OptionalInt profileIndex,
            EntityTag tag,
            Instant expires) {
        Settings refreshed(EntityTag newTag, Instant until) {
            return new Settings(client, answerMode, profileIndex, newTag, until);
        }
    }

    /** A registration that is not yet bound. */
    static Registration of(
            Uri identity,
            Contact contact,
            boolean thirdParty,
            SipFlow flow,
            Instant expires,
            Optional<LatestRegister> latest) {
        return new Registration(identity, contact, thirdParty, flow, expires, false, List.of(), List.of(), latest);
    }

    /** A registration for which this server saw no REGISTER. The identity is reached over the flow of its request. */
    static Registration implied(Uri identity, SipFlow flow, Instant now) {
        Contact contact = new Contact(identity, Optional.empty(), List.of(), false);
        return of(identity, contact, true, flow, now.plusSeconds(Expires.MAX), Optional.empty());
    }

    boolean isImplied() {
        return thirdParty && contact.uri().equals(identity);
    }

    /** Bound, with the clients and the settings that it had before this refresh. */
    Registration bound(boolean token, Optional<Registration> earlier) {
        Registration kept = earlier.orElse(this);
        return new Registration(
                identity, contact, thirdParty, flow, expires, token, kept.clients, kept.settings, latest);
    }

    Registration unbound() {
        return of(identity, contact, thirdParty, flow, expires, latest);
    }

    /** This registration, with its clients and its authorisation, at the other's address and for the other's time. */
    Registration movedTo(Registration other) {
        Contact to = other.contact;
        return new Registration(
                identity,
                new Contact(to.uri(), to.instance(), to.path(), contact.tagged()),
                other.thirdParty,
                other.flow,
                other.expires,
                byToken,
                clients,
                settings,
                other.latest);
    }

    /** The REGISTER that last changed it, if that had the same Call-ID as this one. */
    Optional<LatestRegister> latestBefore(LatestRegister next) {
        return latest.filter(register -> register.callId() == next.callId());
    }

    /** How many characters of its sender's text it keeps, not counting client IDs. */
    int textLength() {
        return identity.toString().length()
                + contact.uri().toString().length()
                + contact.instance().orElse("").length()
                + contact.path().stream().mapToInt(String::length).sum();
    }

    /** The one of these that it is the same as. */
    Optional<Registration> among(List<Registration> others) {
        return others.stream().filter(this::isSameAs).findFirst();
    }

    /** Whether a REGISTER for the other is a refresh of this one. */
    boolean isSameAs(Registration other) {
        if (!identity.equals(other.identity)) {
            return false;
        }
        if (thirdParty != other.thirdParty) {
            return (isImplied() || other.isImplied()) && flow.remote().equals(other.flow.remote());
        }
        boolean byInstance =
                contact.instance().isPresent() && other.contact.instance().isPresent();
        return thirdParty
                || (byInstance
                        ? contact.instance().equals(other.contact.instance())
                        : contact.uri().equals(other.contact.uri()));
    }

    RegistrationBinding binding(UserId user) {
        Optional<PocSettings.AnswerMode> answerMode =
                settings.stream().flatMap(one -> one.answerMode().stream()).reduce((earlier, later) -> later);
        return new RegistrationBinding(
                user, identity, thirdParty ? identity : contact.uri(), contact.path(), flow, clients, answerMode);
    }

    Optional<ClientId> latestClient() {
        return clients.isEmpty() ? Optional.empty() : Optional.of(clients.get(clients.size() - 1));
    }

    Registration with(List<ClientId> newClients, List<Settings> newSettings) {
        return new Registration(
                identity,
                contact,
                thirdParty,
                flow,
                expires,
                byToken,
                List.copyOf(newClients),
                List.copyOf(newSettings),
                latest);
    }

    /** With these settings in place of that client's earlier ones. */
    Registration with(Settings latest) {
        List<Settings> all = new ArrayList<>(settings);
        all.removeIf(one -> one.client().isEmpty() || one.client().equals(latest.client()));
        all.add(latest);
        return with(clients, all);
    }

    Registration withClient(ClientId client) {
        return with(Stream.concat(clients.stream(), Stream.of(client)).toList(), settings);
    }

    Registration withoutClient(ClientId client) {
        return with(
                clients.stream().filter(other -> !other.equals(client)).toList(),
                settings.stream()
                        .filter(one -> !one.client().equals(Optional.of(client)))
                        .toList());
    }

    Registration withoutExpiredSettings(Instant now) {
        return with(
                clients,
                settings.stream().filter(one -> one.expires().isAfter(now)).toList());
    }

    /** When it, or some of its settings, runs out. */
    Instant nextExpiry() {
        return settings.stream()
                .map(Settings::expires)
                .reduce(expires, (one, other) -> one.isBefore(other) ? one : other);
    }
}
