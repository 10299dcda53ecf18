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
import org.callsign.events.Events;
import org.callsign.events.Requester;
import org.callsign.events.ToPeer;
import org.callsign.events.claims.Claim;
import org.callsign.events.claims.Claim.Status;
import org.callsign.events.claims.Claimant;
import org.callsign.events.claims.Ledger;
import org.callsign.events.claims.Owning;
import org.callsign.events.claims.Publishing;
import org.callsign.kernel.Turns;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.Binding;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Expires;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/** The affiliations of the users served here: what clients publish, and what comes with logging on and off (9.2.2.2). */
final class ServingServer implements Claimant.Rules {
    private final Events events;
    private final Neighbours neighbours;
    private final Access access;
    private final Claimant claimant;
    private final AffiliationStatus status;
    private final LimitN2 limit;
    private final Turns<UserId> turns;
    private final ImplicitAffiliation implicit;

    ServingServer(Events events, Policies policies, Neighbours neighbours, Owning owning) {
        this.events = events;
        this.neighbours = neighbours;
        access = new Access(events, policies);
        claimant = new Claimant(events, "affiliation", GroupForms.INSTANCE, owning, this);
        status = new AffiliationStatus(events, access, claimant::ledger);
        limit = new LimitN2(events, policies, claimant);
        turns = new Turns<>(events.loop());
        implicit = new ImplicitAffiliation(events, claimant, limit, turns);
    }

    void start() {
        claimant.start();
        status.start();
    }

    AffiliationStatus status() {
        return status;
    }

    ImplicitAffiliation implicit() {
        return implicit;
    }

    /** 9.2.2.2.3, for the requester or, in mandatory mode, for another user. */
    void publish(Incoming incoming, Requester requester, UserId user) {
        Request request = incoming.request();
        List<GroupId> named =
                groups(request.part(Presence.class).map(Presence::tuples).orElse(List.of()));
        turns.take(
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

    private void route(Incoming incoming, Requester requester, UserId user, Turns.Turn turn) {
        Request request = incoming.request();
        if (events.site().peerServing(user.uri()).isPresent()) {
            forward(
                    incoming,
                    ToPeer.toServing("PUBLISH", user.uri(), events.site(), requester.onward(request))
                            .orElseThrow());
            return;
        }
        String client = request.part(Presence.class)
                .flatMap(presence -> presence.tuples().stream().findFirst())
                .map(Presence.Tuple::id)
                .or(() -> requester.client().map(ClientId::value))
                .orElse(user.toString());
        Publishing.begin(incoming, user, client, claimant, events)
                .ifPresent(publishing -> rewrite(publishing, requester, user, turn));
    }

    /** 9.2.2.2.9. */
    private void forward(Incoming incoming, ToPeer onward) {
        onward.presence()
                .plus(incoming.request().headers().only("Expires", "SIP-If-Match"))
                .send(
                        events,
                        response -> incoming.respond(
                                response.relayed().plus(response.headers().only("Expires", "SIP-ETag"))));
    }

    private void rewrite(Publishing publishing, Requester requester, UserId user, Turns.Turn turn) {
        Set<Uri> listed = new LinkedHashSet<>();
        groups(publishing.tuples().limit(1).toList()).forEach(group -> listed.add(group.uri()));
        Instant now = events.loop().now();
        Instant expires = Expires.after(now, publishing.seconds());
        boolean own = requester.user().equals(user);
        limit.fit(
                user,
                ledger -> ledger.rewritten(publishing.client(), listed, Status.PENDING, now, expires),
                false,
                turn,
                fitted -> {
                    boolean loggedOn = isLoggedOn(user, publishing.client());
                    if (own && bindings(user).filter(List::isEmpty).isPresent()) {
                        publishing.incoming().respond(Registrations.UNKNOWN);
                    } else {
                        publishing.finish(claimant, fitted, loggedOn, now);
                        implicit.published(user, new ClientId(publishing.client()), listed);
                    }
                });
    }

    private static List<GroupId> groups(List<Presence.Tuple> tuples) {
        List<GroupId> groups = new ArrayList<>();
        tuples.forEach(tuple -> tuple.affiliations().forEach(one -> one.group().ifPresent(groups::add)));
        return groups;
    }

    /** 7.3.5. With the user's last binding go also the claims of clients that never showed their ID. */
    void loggedOff(Binding ended, List<Binding> remaining) {
        turns.take(
                ended.user(),
                turn -> logOff(
                        ended.user(),
                        client -> remaining.isEmpty() || ended.clients().contains(new ClientId(client))));
    }

    /** Catches up with the log-offs that went unreported. What was published for an absent client stays. */
    void logOffAbsent(Registrations registrations) {
        for (UserId user : claimant.users()) {
            List<Binding> bindings = registrations.of(user);
            Set<String> waiting = claimant.ledger(user).publications().stream()
                    .filter(publication -> !publication.loggedOn())
                    .map(Ledger.Publication::client)
                    .collect(toSet());
            logOff(user, client -> !waiting.contains(client) && !has(bindings, client));
        }
    }

    private void logOff(UserId user, Predicate<String> client) {
        claimant.update(claimant.ledger(user)
                .withdrawn(claim -> client.test(claim.holder()), events.loop().now())
                .unpublished(client));
    }

    /** After an edit to the site, N2 may be lower; for a user who has gone it is 0. */
    void applyLimits() {
        for (UserId user : claimant.users()) {
            if (claimant.ledger(user).wantedTargets().size() > limit.of(user)) {
                turns.take(user, turn -> limit.fit(user, ledger -> ledger, false, turn, claimant::update));
            }
        }
    }

    @Override
    public void changed(UserId user, Optional<String> cause) {
        status.changed(user, cause);
    }

    @Override
    public boolean mayRestore(Ledger ledger, Claim claim) {
        return isLoggedOn(ledger.user(), claim.holder())
                && ledger.wantedTargets().size() < limit.of(ledger.user());
    }

    @Override
    public boolean offersTakeOver(UserId user, Uri target, Response refusal) {
        return false;
    }

    private boolean isLoggedOn(UserId user, String client) {
        return bindings(user).filter(bindings -> has(bindings, client)).isPresent();
    }

    private Optional<List<Binding>> bindings(UserId user) {
        return neighbours.registrations().map(registrations -> registrations.of(user));
    }

    private static boolean has(List<Binding> bindings, String client) {
        return bindings.stream()
                .anyMatch(binding ->
                        binding.clients().isEmpty() || binding.clients().contains(new ClientId(client)));
    }

    Access access() {
        return access;
    }
}
