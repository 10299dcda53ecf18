package org.callsign.registration;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.events.EventFramework;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;
import org.callsign.site.User;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Service authorisation (TS 24.379 7.3): which MCPTT ID is bound to a registration, and on what grounds. */
final class ServiceAuthorisation {
    static final SipResponse FAILURE = SipResponse.FORBIDDEN.with(McpttWarning.SERVICE_AUTHORISATION_FAILED);
    static final SipResponse TOO_MANY = SipResponse.of(486).with(McpttWarning.TOO_MANY_AUTHORISATIONS);

    /** The limit that applies whatever the site allows, so that nobody can fill the store. */
    static final int MAX_REGISTRATIONS = 32;

    private static final Logger LOG = LoggerFactory.getLogger(ServiceAuthorisation.class);
    private static final BindingGrant FAILED = new BindingGrant.Refused(FAILURE);

    private final EventFramework events;
    private final AccessTokens tokens;
    private final BindingStore bindings;
    private final UnboundRegistrations unbound;
    private final OriginatorLookup originatorLookup;

    ServiceAuthorisation(
            EventFramework events,
            AccessTokens tokens,
            BindingStore bindings,
            UnboundRegistrations unbound,
            OriginatorLookup originatorLookup) {
        this.events = events;
        this.tokens = tokens;
        this.bindings = bindings;
        this.unbound = unbound;
        this.originatorLookup = originatorLookup;
    }

    boolean byToken() {
        return tokens.required();
    }

    /** Finds whom a request with this info may bind. The token comes before the limit, so a bad one reveals nothing. */
    void check(Uri identity, McpttInfo info, PerKeySerialiser.Turn turn, Consumer<BindingGrant> next) {
        Optional<String> token = info.get(McpttInfo.ACCESS_TOKEN);
        if (!byToken()) {
            next.accept(events.site()
                    .userWithIdentity(identity)
                    .<BindingGrant>map(user -> user.enabled() ? new BindingGrant.Granted(user) : FAILED)
                    .orElse(new BindingGrant.Refused(Registrations.UNKNOWN)));
        } else if (isDisabled(identity)) {
            next.accept(FAILED);
        } else if (token.isEmpty()) {
            next.accept(new BindingGrant.NoToken());
        } else {
            tokens.check(
                    token.get(), events.loop().now(), turn.await(finding -> next.accept(grant(identity, finding))));
        }
    }

    private BindingGrant grant(Uri identity, AccessTokens.Finding finding) {
        if (finding instanceof AccessTokens.Unchecked unchecked) {
            return new BindingGrant.Refused(SipResponse.unavailable(unchecked.cause()));
        }
        if (finding instanceof AccessTokens.Valid valid) {
            return served(valid.user())
                    .<BindingGrant>map(BindingGrant.Granted::new)
                    .orElseGet(() -> failed(identity, valid.user() + " is no enabled user of this server"));
        }
        return failed(identity, ((AccessTokens.Invalid) finding).cause());
    }

    private static BindingGrant failed(Uri identity, String cause) {
        LOG.info("The access token from {} is refused: {}", identity, cause);
        return FAILED;
    }

    private Optional<User> served(UserId id) {
        Site site = events.site();
        return site.user(id)
                .filter(user -> user.enabled() && site.peerServing(id.uri()).isEmpty());
    }

    /**
     * Whether the user's limit allows these bindings, once those that are ending have gone. A client that is bound
     * already does not count again.
     */
    boolean hasRoom(User user, List<Registration> requested, List<Registration> ending, Optional<ClientId> client) {
        List<Registration> held = bindings.of(user.id()).stream()
                .filter(one -> !ending.contains(one))
                .toList();
        if (requested.size() == 1
                && client.flatMap(id -> originatorLookup.holder(user.id(), id)).isPresent()) {
            return true;
        }
        // Without tokens any request may show a new client ID, so only registrations count.
        int used = held.stream()
                .mapToInt(one -> byToken() ? Math.max(1, one.clients().size()) : 1)
                .sum();
        long added = requested.stream()
                .filter(one -> one.among(held)
                        .map(earlier -> byToken()
                                && client.isPresent()
                                && !earlier.clients().isEmpty())
                        .orElse(true))
                .count();
        return added == 0 || used + added <= Math.min(user.maxSimultaneousAuthorizations(), MAX_REGISTRATIONS);
    }

    /**
     * Binds a user, or renews the binding. An identity has one user, so any other is logged off (TS 33.180 5.1.3.2.1).
     */
    Registration bind(UserId user, Registration requested, Optional<ClientId> client) {
        bindings.userOf(requested.identity())
                .filter(other -> !other.equals(user))
                .ifPresent(other -> unbind(other, one -> one.identity().equals(requested.identity())));
        unbound.remove(requested);
        Optional<Registration> earlier = requested.among(bindings.of(user));
        Registration bound = requested.bound(byToken(), earlier);
        bindings.put(user, bound);
        if (earlier.isEmpty()) {
            LOG.debug("{} is logged on at {}", user, bound.flow());
        }
        return client.map(id -> originatorLookup.learn(user, bound, id)).orElse(bound);
    }

    /** Logs a client off (7.3.5). With tokens, its SIP registration awaits the next user. */
    void logOff(UserId user, Registration registration, Optional<ClientId> client) {
        bindings.end(user, registration, client);
        if (byToken() && registration.among(bindings.of(user)).isEmpty()) {
            keepUnbound(registration);
        }
    }

    /** Ends each binding that the site would not grant now. */
    void review(Site before) {
        for (Uri identity : unbound.identities()) {
            if (isRevoked(identity, before)) {
                unbound.of(identity).forEach(unbound::remove);
            }
        }
        for (UserId user : bindings.users()) {
            if (byToken()) {
                bindings.end(
                        user,
                        one -> isRevoked(one.identity(), before)
                                || (one.identity().equals(user.uri())
                                        && served(user).isEmpty()));
                // A radio that is not the user's own stays registered for the next user.
                unbind(user, one -> !one.byToken() || served(user).isEmpty());
            } else {
                bindings.end(
                        user,
                        one -> events.site()
                                .userWithIdentity(one.identity())
                                .filter(entry -> entry.enabled() && entry.id().equals(user))
                                .isEmpty());
            }
        }
    }

    /** Whether a public user identity is that of a user who is disabled, or has just been deleted. */
    private boolean isRevoked(Uri identity, Site before) {
        return events.site()
                .userWithIdentity(identity)
                .map(user -> !user.enabled())
                .orElseGet(() -> before.userWithIdentity(identity).isPresent());
    }

    private boolean isDisabled(Uri identity) {
        return isRevoked(identity, events.site());
    }

    private void unbind(UserId user, Predicate<Registration> ending) {
        bindings.of(user).stream().filter(ending).forEach(this::keepUnbound);
        bindings.end(user, ending);
    }

    private void keepUnbound(Registration registration) {
        if (!registration.isImplied()) {
            unbound.put(registration);
        }
    }
}
