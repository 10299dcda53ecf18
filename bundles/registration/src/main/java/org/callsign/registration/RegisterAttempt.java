package org.callsign.registration;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.events.Events;
import org.callsign.events.Lifetimes;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.User;

/** One REGISTER, once it is known whom it may bind. */
final class RegisterAttempt {
    private final Events events;
    private final Bindings bindings;
    private final Unbound unbound;
    private final Authorisations authorisations;
    private final Incoming incoming;
    private final Uri identity;
    private final ClientRegister own;
    private final Grant grant;
    private final Instant now;

    RegisterAttempt(Registrar registrar, Incoming incoming, Uri identity, ClientRegister own, Grant grant) {
        events = registrar.events();
        bindings = registrar.bindings();
        unbound = registrar.unbound();
        authorisations = registrar.authorisations();
        now = events.loop().now();
        this.incoming = incoming;
        this.identity = identity;
        this.own = own;
        this.grant = grant;
    }

    void run(boolean all, List<HeaderValue> contacts) {
        List<Registration> asked = all
                ? registered().stream().map(Registration::ended).toList()
                : contacts.stream().map(this::asked).toList();
        List<Registration> live =
                asked.stream().filter(one -> one.expires().isAfter(now)).toList();
        Optional<Response> refusal = refusal(live);
        // A core's registration must come to no harm because MCPTT has no use for it, and a token may yet come.
        if (refusal.isPresent() && !(own.thirdParty() && authorisations.byToken())) {
            incoming.respond(own.thirdParty() ? Response.OK : refusal.get());
            return;
        }
        Optional<UserId> user = granted().filter(any -> refusal.isEmpty()).map(User::id);
        boolean plainRefresh = live.size() == asked.size() && live.stream().allMatch(one -> isPlainRefresh(one, user));
        if (!plainRefresh && !events.loop().writable()) {
            incoming.respond(Response.STORE_FAILING);
            return;
        }
        asked.forEach(one -> apply(one, user));
        if (plainRefresh) {
            incoming.respond(accepted(asked));
        } else {
            incoming.acknowledge(accepted(asked));
        }
    }

    /** A client can always leave, even if its token has expired meanwhile. */
    private Optional<Response> refusal(List<Registration> live) {
        if (grant instanceof Grant.Refused refused && !(live.isEmpty() && authorisations.byToken())) {
            return Optional.of(refused.response());
        }
        List<Registration> registered = registered();
        long added =
                live.stream().filter(one -> one.among(registered).isEmpty()).count();
        boolean room = (added == 0 || registered.size() + added <= Authorisations.MOST_REGISTRATIONS)
                && granted()
                        .map(user -> authorisations.hasRoom(user, live, own.client()))
                        .orElse(true);
        return room ? Optional.empty() : Optional.of(Authorisations.TOO_MANY);
    }

    private void apply(Registration asked, Optional<UserId> granted) {
        Optional<UserId> holder = bindings.userOf(identity);
        Optional<Registration> earlier = asked.among(bound());
        if (!asked.expires().isAfter(now)) {
            unbound.remove(asked);
            holder.ifPresent(user -> bindings.end(user, asked::isSameAs));
        } else if (earlier.filter(
                        old -> old.contact().tagged() && !asked.contact().tagged())
                .isPresent()) {
            // TS 24.379 7.1: the client stays registered, but not for MCPTT.
            bindings.end(holder.orElseThrow(), earlier.orElseThrow(), own.client());
            if (asked.among(bound()).isEmpty()) {
                unbound.put(asked);
            }
        } else if (granted.isPresent() && !staysLoggedOff(asked)) {
            authorisations.bind(granted.get(), asked, own.client());
        } else if (earlier.isPresent()) {
            authorisations.bind(holder.orElseThrow(), asked, Optional.empty());
        } else {
            unbound.put(asked);
        }
    }

    /** Without tokens any REGISTER binds, except that of a client that has taken its feature tags away. */
    private boolean staysLoggedOff(Registration asked) {
        return !authorisations.byToken()
                && !asked.contact().tagged()
                && asked.among(unbound.of(identity)).isPresent();
    }

    /** It changes nothing but the expiry, so it is answered at once and works while the store fails. */
    private boolean isPlainRefresh(Registration asked, Optional<UserId> granted) {
        Optional<Registration> earlier = granted.isEmpty() || staysLoggedOff(asked)
                ? asked.among(registered())
                : asked.among(bindings.of(granted.get()))
                        .filter(old -> own.client().map(old.clients()::contains).orElse(true));
        return earlier.filter(
                        old -> old.flow().equals(asked.flow()) && old.contact().equals(asked.contact()))
                .isPresent();
    }

    private Registration asked(HeaderValue contact) {
        Request request = incoming.request();
        long wanted = Expires.number(contact.parameter("expires").orElse(""))
                .orElse(request.expires().orElse(Lifetimes.USUAL));
        Optional<UserId> user = granted().map(User::id).or(() -> bindings.userOf(identity));
        long seconds = Lifetimes.granted(
                wanted,
                events.site(),
                user.or(() -> events.site().userWithIdentity(identity).map(User::id)));
        boolean tagged = own.tagged()
                .orElseGet(() -> registered().stream()
                        .anyMatch(one -> one.thirdParty() && one.contact().tagged()));
        return Registration.of(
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
                seconds == 0 ? Instant.EPOCH : now.plusSeconds(seconds));
    }

    /** Lists the identity's contacts, the sender's first. */
    private Response accepted(List<Registration> asked) {
        Headers headers = Headers.NONE;
        List<Registration> listed = new ArrayList<>(registered());
        listed.sort(Comparator.comparing(one -> one.among(asked).isEmpty()));
        for (Registration one : listed) {
            headers = headers.plus("Contact", one.contact().header() + ";expires=" + Expires.left(now, one.expires()));
        }
        if (!asked.isEmpty()) {
            headers = headers.plus(
                    "Expires", Long.toString(Expires.left(now, asked.get(0).expires())));
            for (String hop : asked.get(0).contact().path()) {
                headers = headers.plus("Path", hop);
            }
        }
        Response ok = Response.OK.plus(headers);
        return bindings.userOf(identity)
                .filter(user -> own.thirdParty() || own.info().has(McpttInfo.ACCESS_TOKEN))
                .map(user -> bindings.tellingOfOthers(user, ok))
                .orElse(ok);
    }

    private Optional<User> granted() {
        return grant instanceof Grant.Granted granted ? Optional.of(granted.user()) : Optional.empty();
    }

    private List<Registration> bound() {
        return bindings.at(identity);
    }

    private List<Registration> registered() {
        return Stream.concat(bound().stream(), unbound.of(identity).stream()).toList();
    }
}
