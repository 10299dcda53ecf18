package org.callsign.registration;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.events.EventFramework;
import org.callsign.events.Lifetimes;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.User;

/** One REGISTER, once it is known whom it may bind. */
final class RegisterAttempt {
    private static final int MAX_TEXT_LENGTH = 4096;
    private static final SipResponse TOO_LONG =
            SipResponse.refusal(400, "To, Contact and Path have more than " + MAX_TEXT_LENGTH + " characters together");
    private static final SipResponse OUT_OF_ORDER =
            SipResponse.refusal(500, "CSeq is not above that of an earlier REGISTER with this Call-ID");
    /** RFC 3261 20.17. */
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);

    private final EventFramework events;
    private final BindingStore bindings;
    private final UnboundRegistrations unbound;
    private final ServiceAuthorisation serviceAuthorisation;
    private final IncomingRequest incoming;
    private final Uri identity;
    private final ClientRegister own;
    private final BindingGrant grant;
    private final Instant now;
    private final Registration.LatestRegister register;

    RegisterAttempt(
            Registrar registrar, IncomingRequest incoming, Uri identity, ClientRegister own, BindingGrant grant) {
        events = registrar.events();
        bindings = registrar.bindings();
        unbound = registrar.unbound();
        serviceAuthorisation = registrar.serviceAuthorisation();
        now = events.loop().now();
        register = Registration.LatestRegister.of(incoming.request(), now);
        this.incoming = incoming;
        this.identity = identity;
        this.own = own;
        this.grant = grant;
    }

    void run(boolean all, List<HeaderValue> contacts) {
        List<Registration> registered = registered();
        BindingChanges changes = all
                ? BindingChanges.removingAll(registered)
                : BindingChanges.of(contacts.stream().map(this::requested).toList(), registered, register);
        if (changes.live().stream().anyMatch(one -> one.textLength() > MAX_TEXT_LENGTH)) {
            incoming.respond(TOO_LONG);
            return;
        }
        Optional<SipResponse> refusal = refusal(changes, registered);
        // A third-party REGISTER gets 200 even if MCPTT has no use for it, so that the core keeps the registration.
        // Where tokens are required it is stored unbound, because a token may follow.
        if (refusal.isPresent() && !(own.thirdParty() && serviceAuthorisation.byToken())) {
            incoming.respond(own.thirdParty() ? SipResponse.OK : refusal.get());
            return;
        }
        Optional<UserId> user = granted().filter(any -> refusal.isEmpty()).map(User::id);
        boolean plainRefresh =
                !changes.removesAny() && changes.live().stream().allMatch(one -> isPlainRefresh(one, user));
        long ahead = contacts.isEmpty() ? 1 : aheadOf(registered);
        if (ahead < 0 || (ahead == 0 && !plainRefresh)) {
            incoming.respond(OUT_OF_ORDER);
        } else if (ahead == 0) {
            // A retransmission whose transaction has gone, as it has after a restart.
            incoming.acknowledge(accepted(changes, contacts));
        } else if (plainRefresh && !changes.live().isEmpty()) {
            apply(changes, user);
            incoming.respond(accepted(changes, contacts));
        } else if (contacts.isEmpty()) {
            incoming.respond(accepted(changes, contacts));
        } else if (events.loop().writable()) {
            apply(changes, user);
            incoming.acknowledge(accepted(changes, contacts));
        } else {
            incoming.respond(SipResponse.STORE_FAILING);
        }
    }

    /** By how much the CSeq is above the latest with this Call-ID (RFC 3261 10.3, steps 6 and 7). */
    private long aheadOf(List<Registration> registered) {
        long ahead = Long.MAX_VALUE;
        for (Registration one : registered) {
            Optional<Registration.LatestRegister> latest = one.latestBefore(register);
            if (latest.isPresent()) {
                ahead = Math.min(ahead, register.cseq() - latest.get().cseq());
            }
        }
        return ahead;
    }

    /** A client can always leave, even if its token has expired meanwhile. */
    private Optional<SipResponse> refusal(BindingChanges changes, List<Registration> registered) {
        if (grant instanceof BindingGrant.Refused refused
                && !(changes.live().isEmpty() && serviceAuthorisation.byToken())) {
            return Optional.of(refused.response());
        }
        List<Registration> counted = changes.counted();
        long added =
                counted.stream().filter(one -> one.among(registered).isEmpty()).count();
        long after = registered.size() + added - changes.ended().size();
        boolean room = (added == 0 || after <= ServiceAuthorisation.MAX_REGISTRATIONS)
                && granted()
                        .map(user -> serviceAuthorisation.hasRoom(user, counted, changes.ended(), own.client()))
                        .orElse(true);
        return room ? Optional.empty() : Optional.of(ServiceAuthorisation.TOO_MANY);
    }

    /** Removals come last, so that the user is never without a binding in between. */
    private void apply(BindingChanges changes, Optional<UserId> granted) {
        changes.moves().forEach(move -> move(move.from(), move.to()));
        changes.live().forEach(one -> add(one, granted));
        for (Registration ended : changes.ended()) {
            unbound.remove(ended);
            bindings.userOf(identity).ifPresent(user -> bindings.end(user, ended::isSameAs));
        }
    }

    private void move(Registration from, Registration to) {
        if (from.among(bound()).isPresent()) {
            unbound.remove(to);
            bindings.move(bindings.userOf(identity).orElseThrow(), from, from.movedTo(to));
        } else {
            unbound.remove(from);
            if (to.among(registered()).isEmpty()) {
                unbound.put(to);
            }
        }
    }

    private void add(Registration requested, Optional<UserId> granted) {
        Optional<UserId> holder = bindings.userOf(identity);
        Optional<Registration> earlier = requested.among(bound());
        if (earlier.filter(old -> old.contact().tagged() && !requested.contact().tagged())
                .isPresent()) {
            // TS 24.379 7.1: the client stays registered, but not for MCPTT.
            bindings.end(holder.orElseThrow(), earlier.orElseThrow(), own.client());
            if (requested.among(bound()).isEmpty()) {
                unbound.put(requested);
            }
        } else if (granted.isPresent() && !staysLoggedOff(requested)) {
            serviceAuthorisation.bind(granted.get(), requested, own.client());
        } else if (earlier.isPresent()) {
            serviceAuthorisation.bind(holder.orElseThrow(), requested, Optional.empty());
        } else {
            unbound.put(requested, incoming.sender() instanceof SenderIdentity.Client sender && sender.asserted());
        }
    }

    /** Without tokens any REGISTER binds, except that of a client that has taken its feature tags away. */
    private boolean staysLoggedOff(Registration requested) {
        return !serviceAuthorisation.byToken()
                && !requested.contact().tagged()
                && requested.among(unbound.of(identity)).isPresent();
    }

    /** It changes nothing but the expiry, so it is answered at once and works while the store fails. */
    private boolean isPlainRefresh(Registration requested, Optional<UserId> granted) {
        Optional<Registration> earlier = granted.isEmpty() || staysLoggedOff(requested)
                ? requested.among(registered())
                : requested
                        .among(bindings.of(granted.get()))
                        .filter(old -> own.client().map(old.clients()::contains).orElse(true));
        return earlier.filter(old ->
                        old.flow().equals(requested.flow()) && old.contact().equals(requested.contact()))
                .isPresent();
    }

    private BindingChanges.RequestedContact requested(HeaderValue contact) {
        SipRequest request = incoming.request();
        // RFC 3261 10.2.1.1: a malformed value stands for 3600.
        long seconds = contact.parameter("expires")
                .map(Expires::number)
                .orElseGet(request::expires)
                .orElse(Lifetimes.USUAL);
        boolean tagged = own.tagged()
                .orElseGet(() -> registered().stream()
                        .anyMatch(one -> one.thirdParty() && one.contact().tagged()));
        Registration registration = Registration.of(
                identity,
                new Registration.Contact(
                        contact.uri().orElseThrow(),
                        contact.parameter("+sip.instance"),
                        own.thirdParty()
                                ? List.of()
                                : List.copyOf(request.headers().items("Path")),
                        tagged),
                own.thirdParty(),
                incoming.flow(),
                now.plusSeconds(seconds),
                Optional.of(register));
        return new BindingChanges.RequestedContact(
                registration, seconds == 0, contact.parameter("reg-id").isPresent());
    }

    /** Lists the identity's contacts, the sender's first (RFC 3261 10.3, step 8). */
    private SipResponse accepted(BindingChanges changes, List<HeaderValue> contacts) {
        Headers headers = Headers.NONE.plus("Date", DATE.format(now));
        List<Registration> live = changes.live();
        List<Registration> listed = new ArrayList<>(registered());
        listed.sort(Comparator.comparing(one -> one.among(live).isEmpty()));
        for (Registration one : listed) {
            headers = headers.plus("Contact", one.contact().header() + ";expires=" + secondsLeft(one));
        }
        if (!live.isEmpty()) {
            Registration first = live.get(0);
            headers = headers.plus(
                    "Expires", Long.toString(secondsLeft(first.among(listed).orElse(first))));
            for (String hop : first.contact().path()) {
                headers = headers.plus("Path", hop);
            }
        } else if (!contacts.isEmpty()) {
            headers = headers.plus("Expires", "0");
        }
        SipResponse ok = SipResponse.OK.plus(headers);
        return bindings.userOf(identity)
                .filter(user -> own.thirdParty() || own.info().has(McpttInfo.ACCESS_TOKEN))
                .map(user -> bindings.withMultipleDevicesInd(user, ok))
                .orElse(ok);
    }

    /** What the client is told, which for some is less than the registration lasts. Zero would mean removed. */
    private long secondsLeft(Registration registration) {
        Optional<UserId> user = bindings.userOf(identity)
                .or(() -> granted()
                        .or(() -> events.site().userWithIdentity(identity))
                        .map(User::id));
        return Lifetimes.granted(Math.max(1, Expires.left(now, registration.expires())), events.site(), user);
    }

    private Optional<User> granted() {
        return grant instanceof BindingGrant.Granted granted ? Optional.of(granted.user()) : Optional.empty();
    }

    private List<Registration> bound() {
        return bindings.at(identity);
    }

    private List<Registration> registered() {
        return Stream.concat(bound().stream(), unbound.of(identity).stream()).toList();
    }
}
