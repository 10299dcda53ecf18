package org.callsign.affiliation;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationAccess.Action;
import org.callsign.codec.Presence;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.PeerRequest;
import org.callsign.events.Requester;
import org.callsign.events.publication.ClientPublishHandler;
import org.callsign.events.publication.OwningSide;
import org.callsign.events.publication.ServedEntry;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.events.publication.ServedUserState;
import org.callsign.events.publication.ServingSide;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Expires;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;

/** The affiliations of the users served here: what clients publish, and what a log-off ends (TS 24.379 9.2.2.2). */
final class AffiliationServingServer implements ServingSide.Rules {
    private final EventFramework events;
    private final AffiliationOptionalServices optionalServices;
    private final AffiliationAccessCheck access;
    private final ServingSide servingSide;

    private final N2Limit limit;
    private final PerKeySerialiser<UserId> serialiser;
    private final ImplicitAffiliations implicit;

    AffiliationServingServer(
            EventFramework events, Policies policies, AffiliationOptionalServices optionalServices, OwningSide owning) {
        this.events = events;
        this.optionalServices = optionalServices;
        access = new AffiliationAccessCheck(events, policies);
        servingSide = new ServingSide(
                events, "affiliation", PerGroupPidf.INSTANCE, owning, new AffiliationStatusRules(access), this);
        limit = new N2Limit(events, policies, servingSide);
        serialiser = new PerKeySerialiser<>(events.loop());
        implicit = new ImplicitAffiliations(events, servingSide, limit, serialiser);
    }

    ServingSide servingSide() {
        return servingSide;
    }

    ImplicitAffiliations implicit() {
        return implicit;
    }

    /** 9.2.2.2.3, for the requester or, in mandatory mode, for another user. */
    void publish(IncomingRequest incoming, Requester requester, UserId user) {
        SipRequest request = incoming.request();
        List<GroupId> named =
                groups(request.part(Presence.class).map(Presence::tuples).orElse(List.of()));
        serialiser.take(
                user,
                turn -> access.authorise(
                        Action.CHANGE,
                        requester.user(),
                        user,
                        named,
                        AuthorisationCheck.ofRequest(events.loop(), turn.await(answer -> {
                            if (answer.success()) {
                                route(incoming, requester, user, turn);
                            } else {
                                incoming.respond(answer);
                            }
                        }))));
    }

    private void route(IncomingRequest incoming, Requester requester, UserId user, PerKeySerialiser.Turn turn) {
        SipRequest request = incoming.request();
        if (events.site().peerServing(user.uri()).isPresent()) {
            forward(
                    incoming,
                    PeerRequest.toServing("PUBLISH", user.uri(), events.site(), requester.onward(request))
                            .orElseThrow());
            return;
        }
        String client = request.part(Presence.class)
                .flatMap(presence -> presence.tuples().stream().findFirst())
                .map(Presence.Tuple::id)
                .or(() -> requester.client().map(ClientId::value))
                .orElse(user.toString());
        ClientPublishHandler.begin(incoming, user, client, servingSide, events)
                .ifPresent(publish -> rewrite(publish, requester, user, turn));
    }

    /** Passes a PUBLISH on to the server of its user (9.2.2.2.9). */
    private void forward(IncomingRequest incoming, PeerRequest onward) {
        onward.presence()
                .plus(incoming.request().headers().only("Expires", "SIP-If-Match"))
                .send(
                        events,
                        response -> incoming.respond(
                                response.relayed().plus(response.headers().only("Expires", "SIP-ETag"))));
    }

    private void rewrite(ClientPublishHandler publish, Requester requester, UserId user, PerKeySerialiser.Turn turn) {
        Set<Uri> listed = new LinkedHashSet<>();
        groups(publish.tuples().limit(1).toList()).forEach(group -> listed.add(group.uri()));
        Instant now = events.loop().now();
        Instant expires = Expires.after(now, publish.seconds());
        boolean own = requester.user().equals(user);
        limit.fit(
                user,
                state -> state.rewritten(publish.client(), listed, Status.PENDING, now, expires),
                false,
                turn,
                fitted -> {
                    boolean loggedOn = isLoggedOn(user, publish.client());
                    if (own && bindings(user).filter(List::isEmpty).isPresent()) {
                        publish.incoming().respond(Registrations.UNKNOWN);
                    } else {
                        publish.finish(servingSide, fitted, loggedOn, now);
                        implicit.published(user, new ClientId(publish.client()), listed);
                    }
                });
    }

    private static List<GroupId> groups(List<Presence.Tuple> tuples) {
        List<GroupId> groups = new ArrayList<>();
        tuples.forEach(tuple -> tuple.affiliations().forEach(one -> one.group().ifPresent(groups::add)));
        return groups;
    }

    /**
     * De-affiliates the clients that have logged off (7.3.5). When the user's last binding ends, that includes the
     * clients that never showed their ID.
     */
    void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {
        serialiser.take(
                ended.user(),
                turn -> logOff(
                        ended.user(),
                        client -> remaining.isEmpty() || ended.clients().contains(new ClientId(client))));
    }

    /** Catches up with the log-offs that went unreported. What was published for an absent client stays. */
    void logOffAbsent(Registrations registrations) {
        for (UserId user : servingSide.users()) {
            List<RegistrationBinding> bindings = registrations.of(user);
            Set<String> waiting = servingSide.stateOf(user).publications().stream()
                    .filter(publication -> !publication.loggedOn())
                    .map(ServedUserState.Publication::client)
                    .collect(toSet());
            logOff(user, client -> !waiting.contains(client) && !has(bindings, client));
        }
    }

    private void logOff(UserId user, Predicate<String> client) {
        servingSide.update(servingSide
                .stateOf(user)
                .withdrawn(entry -> client.test(entry.holder()), events.loop().now())
                .unpublished(client));
    }

    /** After an edit to the site, N2 may be lower; for a user who has gone it is 0. */
    void applyLimits() {
        for (UserId user : servingSide.users()) {
            if (servingSide.stateOf(user).wantedTargets().size() > limit.of(user)) {
                serialiser.take(user, turn -> limit.fit(user, state -> state, false, turn, servingSide::update));
            }
        }
    }

    @Override
    public boolean mayRestore(ServedUserState state, ServedEntry entry) {
        return isLoggedOn(state.user(), entry.holder()) && state.wantedTargets().size() < limit.of(state.user());
    }

    private boolean isLoggedOn(UserId user, String client) {
        return bindings(user).filter(bindings -> has(bindings, client)).isPresent();
    }

    private Optional<List<RegistrationBinding>> bindings(UserId user) {
        return optionalServices.registrations().map(registrations -> registrations.of(user));
    }

    private static boolean has(List<RegistrationBinding> bindings, String client) {
        return bindings.stream()
                .anyMatch(binding ->
                        binding.clients().isEmpty() || binding.clients().contains(new ClientId(client)));
    }

    AffiliationAccessCheck access() {
        return access;
    }
}
