package org.callsign.registration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;
import org.callsign.site.User;

/**
 * Tells which client sent a request. A client ID is learnt from the first message that carries it; where tokens are
 * required, each further client must show one.
 */
final class OriginatorLookup {
    /** On one registration. Past it, the oldest is logged off. */
    private static final int MAX_CLIENTS = 16;

    private static final int MAX_ID_LENGTH = 256;
    static final SipResponse ID_TOO_LONG =
            SipResponse.refusal(400, "the client ID has more than " + MAX_ID_LENGTH + " characters");

    private final BindingStore bindings;
    private final UnboundRegistrations unbound;
    private final boolean byToken;
    private final Supplier<Site> site;

    /** A sender, as the registrar knows it. */
    record Client(UserId user, Registration registration, Optional<ClientId> id) {}

    OriginatorLookup(BindingStore bindings, UnboundRegistrations unbound, boolean byToken, Supplier<Site> site) {
        this.site = site;
        this.bindings = bindings;
        this.unbound = unbound;
        this.byToken = byToken;
    }

    Optional<Client> identify(IncomingRequest incoming) {
        if (!(incoming.sender() instanceof SenderIdentity.Client sender)) {
            return Optional.empty();
        }
        // A core may assert another of the user's identities than the one that is registered.
        for (Uri identity : sender.identities()) {
            Optional<UserId> user = bindings.userOf(identity);
            if (user.isPresent() && mayActAs(sender, incoming.request(), identity, user.get())) {
                return identify(incoming, identity, user.get());
            }
        }
        return Optional.empty();
    }

    /**
     * A token may bind any user to an identity. So an identity that the sender has not shown counts only if it is bound
     * to the user whom the site gives it to, and the sender has no registration of its own that awaits a token.
     */
    private boolean mayActAs(SenderIdentity.Client sender, SipRequest request, Uri identity, UserId bound) {
        if (identity.equals(sender.identity())
                || (sender.asserted() && request.assertedIdentities().contains(identity))) {
            return true;
        }
        return site.get().userWithIdentity(identity).map(User::id).equals(Optional.of(bound))
                && unbound.of(sender.identity()).isEmpty();
    }

    private Optional<Client> identify(IncomingRequest incoming, Uri identity, UserId user) {
        Optional<ClientId> stated = incoming.request().info().get(McpttInfo.CLIENT_ID);
        Optional<ClientId> published = publishedClient(incoming.request(), user);
        if (isTooLong(stated) || isTooLong(published)) {
            return Optional.empty();
        }
        Registration registration =
                choose(incoming, identity, stated.or(() -> published)).orElseThrow();
        boolean mayLearn = !byToken || registration.clients().isEmpty();
        if (registration.among(bindings.of(user)).isEmpty()
                || (!mayLearn && stated.filter(id -> holder(user, id).isEmpty()).isPresent())) {
            return Optional.empty();
        }
        if (stated.isPresent()) {
            registration = learn(user, registration, stated.get());
        }
        // A tuple may also name another of the user's clients, in mandatory mode.
        if (mayLearn && published.isPresent() && holder(user, published.get()).isEmpty()) {
            registration = learn(user, registration, published.get());
        }
        bindings.seen(registration);
        return Optional.of(new Client(user, registration, stated.or(registration::latestClient)));
    }

    static boolean isTooLong(Optional<ClientId> id) {
        return id.isPresent() && id.get().value().length() > MAX_ID_LENGTH;
    }

    /** The tuple ID of the user's own affiliations. */
    private static Optional<ClientId> publishedClient(SipRequest request, UserId user) {
        return request.part(Presence.class)
                .filter(presence -> presence.kind() == Presence.Kind.AFFILIATION
                        && presence.entity().equals(user.uri()))
                .flatMap(presence -> presence.tuples().stream().findFirst())
                .map(tuple -> new ClientId(tuple.id()));
    }

    /**
     * The registration, bound or not, from which a request comes. Among an identity's, the flow tells them apart;
     * behind one core, the client ID or the Contact.
     */
    Optional<Registration> choose(IncomingRequest incoming, Uri identity, Optional<ClientId> shown) {
        List<Registration> left = new ArrayList<>(unbound.of(identity));
        left.addAll(bindings.at(identity));
        if (left.size() > 1) {
            Optional<Uri> contact = incoming.request().uriIn("Contact");
            left = prefer(
                    left, one -> one.flow().remote().equals(incoming.flow().remote()));
            left = prefer(left, one -> shown.filter(one.clients()::contains).isPresent());
            left = prefer(left, one -> contact.equals(Optional.of(one.contact().uri())));
            left = prefer(left, one -> shown.isPresent() && one.clients().isEmpty());
        }
        return left.isEmpty() ? Optional.empty() : Optional.of(left.get(left.size() - 1));
    }

    private static List<Registration> prefer(List<Registration> candidates, Predicate<Registration> better) {
        List<Registration> preferred = candidates.stream().filter(better).toList();
        return preferred.isEmpty() ? candidates : preferred;
    }

    Optional<Registration> holder(UserId user, ClientId client) {
        return bindings.of(user).stream()
                .filter(one -> one.clients().contains(client))
                .findFirst();
    }

    /** A client that is known from another registration has started again at a new address, and keeps what it had. */
    Registration learn(UserId user, Registration registration, ClientId client) {
        if (registration.clients().contains(client)) {
            return registration;
        }
        Registration learnt = registration.withClient(client);
        Optional<Registration> former = holder(user, client);
        if (former.isPresent()) {
            for (Registration.Settings settings : former.get().settings()) {
                learnt = settings.client().equals(Optional.of(client)) ? learnt.with(settings) : learnt;
            }
            if (former.get().clients().size() == 1) {
                bindings.supersede(user, former.get(), learnt);
            } else {
                bindings.put(user, former.get().withoutClient(client));
            }
        }
        bindings.put(user, learnt);
        if (learnt.clients().size() > MAX_CLIENTS) {
            ClientId oldest = learnt.clients().get(0);
            bindings.end(user, learnt, Optional.of(oldest));
            return learnt.withoutClient(oldest);
        }
        return learnt;
    }
}
