package org.callsign.registration;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.events.Events;
import org.callsign.events.Lifetimes;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.sip.Warning;
import org.callsign.site.User;

/** REGISTER, from a client itself (RFC 3261 10.3) or from the core on its behalf (TS 24.379 7.3.2). */
final class Registrar {
    /** Whatever the site allows, so that no user can fill the store. */
    private static final int MOST_REGISTRATIONS = 32;

    private final Events events;
    private final Bindings bindings;

    Registrar(Events events, Bindings bindings) {
        this.events = events;
        this.bindings = bindings;
    }

    void register(Incoming incoming, Sender.Client sender) {
        Request request = incoming.request();
        boolean thirdParty = sender.asserted()
                && (!request.uriIn("From").equals(request.uriIn("To"))
                        || request.body().opaque(OpaquePart.SIP_MESSAGE).isPresent());
        Optional<User> user = events.site().userWithIdentity(sender.identity());
        List<HeaderValue> contacts = request.headers().values("Contact");
        boolean all = contacts.stream().anyMatch(contact -> contact.value().equals("*"));
        if (all
                ? contacts.size() > 1 || !Lifetimes.isZero(request)
                : contacts.stream().anyMatch(one -> one.uri().isEmpty())) {
            incoming.respond(Response.refusal(400, "malformed Contact"));
        } else if (user.filter(User::enabled).isEmpty()) {
            refuse(
                    incoming,
                    thirdParty,
                    user.isEmpty()
                            ? Registrations.UNKNOWN
                            : Response.FORBIDDEN.with(Warning.SERVICE_AUTHORISATION_FAILED));
        } else {
            UserId id = user.get().id();
            List<Registration> asked = all
                    ? registered(id, sender.identity()).map(this::ending).toList()
                    : contacts.stream()
                            .map(contact -> asked(incoming, id, sender.identity(), contact, thirdParty))
                            .toList();
            apply(incoming, user.get(), sender.identity(), asked, thirdParty);
        }
    }

    private void apply(Incoming incoming, User user, Uri identity, List<Registration> asked, boolean thirdParty) {
        UserId id = user.id();
        Instant now = events.loop().now();
        boolean plainRefresh = asked.stream().allMatch(one -> isPlainRefresh(id, one, now));
        long added = asked.stream()
                .filter(one -> one.expires().isAfter(now) && earlier(id, one).isEmpty())
                .count();
        int limit = Math.min(user.maxSimultaneousAuthorizations(), MOST_REGISTRATIONS);
        if (!plainRefresh && !events.loop().writable()) {
            incoming.respond(Response.STORE_FAILING);
            return;
        }
        if (added > 0 && bindings.of(id).size() + added > limit) {
            refuse(incoming, thirdParty, Response.of(486).with(Warning.TOO_MANY_AUTHORISATIONS));
            return;
        }
        for (Registration one : asked) {
            if (one.expires().isAfter(now)) {
                bindings.put(
                        id,
                        earlier(id, one)
                                .map(old -> one.with(old.clients(), old.settings()))
                                .orElse(one));
            } else {
                bindings.end(id, one::isSameAs);
            }
        }
        Response ok = accepted(id, identity, asked, now);
        if (thirdParty && bindings.of(id).size() > 1) {
            ok = ok.with(Body.of(McpttInfo.EMPTY.with(McpttInfo.MULTIPLE_DEVICES_IND, true)));
        }
        if (plainRefresh) {
            incoming.respond(ok);
        } else {
            incoming.acknowledge(ok);
        }
    }

    /** A core's registration must come to no harm because MCPTT has no use for it. */
    private static void refuse(Incoming incoming, boolean thirdParty, Response refusal) {
        incoming.respond(thirdParty ? Response.OK : refusal);
    }

    private Registration asked(Incoming incoming, UserId user, Uri identity, HeaderValue contact, boolean thirdParty) {
        Request request = incoming.request();
        long wanted = Expires.number(contact.parameter("expires").orElse(""))
                .orElse(request.expires().orElse(Lifetimes.USUAL));
        long seconds = Lifetimes.granted(wanted, events.site(), Optional.of(user));
        return new Registration(
                identity,
                new Registration.Contact(
                        contact.uri().orElseThrow(),
                        contact.parameter("+sip.instance"),
                        thirdParty ? List.of() : List.copyOf(request.headers().items("Path"))),
                thirdParty,
                incoming.flow(),
                seconds == 0 ? Instant.EPOCH : events.loop().now().plusSeconds(seconds),
                List.of(),
                List.of());
    }

    private Registration ending(Registration one) {
        return new Registration(
                one.identity(), one.contact(), one.thirdParty(), one.flow(), Instant.EPOCH, List.of(), List.of());
    }

    /** It changes nothing but the expiry, so it is answered at once and works while the store fails. */
    private boolean isPlainRefresh(UserId user, Registration asked, Instant now) {
        return asked.expires().isAfter(now)
                && earlier(user, asked)
                        .filter(old ->
                                old.flow().equals(asked.flow()) && old.contact().equals(asked.contact()))
                        .isPresent();
    }

    private Optional<Registration> earlier(UserId user, Registration asked) {
        return bindings.of(user).stream().filter(asked::isSameAs).findFirst();
    }

    private Stream<Registration> registered(UserId user, Uri identity) {
        return bindings.of(user).stream().filter(one -> one.identity().equals(identity));
    }

    /** Lists the identity's contacts, the sender's first. */
    private Response accepted(UserId user, Uri identity, List<Registration> asked, Instant now) {
        Headers headers = Headers.NONE;
        List<Registration> listed = new ArrayList<>(registered(user, identity).toList());
        Collections.reverse(listed);
        for (Registration one : listed) {
            String instance = one.contact()
                    .instance()
                    .map(id -> ";+sip.instance=" + HeaderValue.quoted(id))
                    .orElse("");
            headers = headers.plus(
                    "Contact",
                    HeaderValue.address(one.contact().uri()) + instance + ";expires="
                            + Expires.left(now, one.expires()));
        }
        if (!asked.isEmpty()) {
            headers = headers.plus(
                    "Expires", Long.toString(Expires.left(now, asked.get(0).expires())));
            for (String hop : asked.get(0).contact().path()) {
                headers = headers.plus("Path", hop);
            }
        }
        return Response.OK.plus(headers);
    }
}
