package org.callsign.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.events.Events;
import org.callsign.events.Requester;
import org.callsign.events.claims.Claim;
import org.callsign.events.claims.Claim.Status;
import org.callsign.events.claims.Claimant;
import org.callsign.events.claims.Ledger;
import org.callsign.events.claims.Owning;
import org.callsign.events.claims.Publishing;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.Binding;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Expires;
import org.callsign.sip.Incoming;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;

/** The functional aliases of the users served here (TS 24.379 9A.2.2.2). */
final class ServingServer implements Claimant.Rules {
    private final Events events;
    private final Consumer<UserId> changes;
    private final Claimant claimant;
    private final AliasStatus status;

    ServingServer(Events events, Policies policies, Owning owning, Consumer<UserId> changes) {
        this.events = events;
        this.changes = changes;
        claimant = new Claimant(events, "alias", AliasForms.INSTANCE, owning, this);
        status = new AliasStatus(events, policies, claimant::ledger);
    }

    void start() {
        claimant.start();
        status.start();
    }

    AliasStatus status() {
        return status;
    }

    List<AliasId> activated(UserId user) {
        return claimant.ledger(user).granted().map(AliasId::new).toList();
    }

    /** 9A.2.2.2.3. Nobody can act for another user. */
    void publish(Incoming incoming, Requester requester) {
        UserId user = requester.user();
        if (!requester.servedHere() || !requester.target(incoming.request()).equals(user.uri())) {
            incoming.respond(Response.refusal(403, "users publish only their own aliases, at their own server"));
            return;
        }
        String client = requester.client().map(ClientId::value).orElse(user.toString());
        Publishing.begin(incoming, user, client, claimant, events).ifPresent(publishing -> {
            List<Uri> listed = publishing
                    .tuples()
                    .flatMap(tuple -> tuple.aliases().stream())
                    .flatMap(entry -> entry.id().stream())
                    .map(AliasId::uri)
                    .toList();
            // A remote owner may have no entry for the user, and then relies on this check.
            boolean takeOver = publishing.tuples().anyMatch(Presence.Tuple::takeOver) && mayTakeOver(user);
            Instant now = events.loop().now();
            Ledger rewritten = claimant.ledger(user)
                    .rewritten(
                            AliasForms.USER,
                            listed,
                            takeOver ? Status.CONTESTING : Status.PENDING,
                            now,
                            Expires.after(now, publishing.seconds()));
            publishing.finish(claimant, rewritten, true, now);
        });
    }

    /** Says whether the user had it. */
    boolean deactivate(AliasId alias, UserId user) {
        Ledger ledger = claimant.ledger(user);
        claimant.update(ledger.withdrawn(
                claim -> claim.target().equals(alias.uri()), events.loop().now()));
        return !ledger.wanted(alias.uri()).isEmpty();
    }

    /** The aliases go with the user's last client. */
    void loggedOff(Binding ended, List<Binding> remaining) {
        if (remaining.isEmpty()) {
            deactivateAll(ended.user());
        } else {
            claimant.record(claimant.ledger(ended.user())
                    .unpublished(client -> ended.clients().contains(new ClientId(client))));
        }
    }

    /** Catches up with the log-offs that went unreported. */
    void logOffAbsent(Registrations registrations) {
        claimant.users().stream()
                .filter(user -> registrations.of(user).isEmpty())
                .forEach(this::deactivateAll);
    }

    private void deactivateAll(UserId user) {
        Instant now = events.loop().now();
        claimant.update(claimant.ledger(user)
                .rewritten(AliasForms.USER, List.of(), Status.PENDING, now, now)
                .unpublished(client -> true));
    }

    @Override
    public void changed(UserId user, Optional<String> cause) {
        status.changed(user, cause);
        changes.accept(user);
    }

    @Override
    public boolean mayRestore(Ledger ledger, Claim claim) {
        return false;
    }

    /** Another make of owner gives no reason, so then this server judges by what its own site says of the alias. */
    @Override
    public boolean offersTakeOver(UserId user, Uri alias, Response refusal) {
        Site site = events.site();
        boolean likely = refusal.status() == 403
                && !refusal.has(Warning.LOCAL_POLICY)
                && site.alias(new AliasId(alias))
                        .filter(entry -> entry.takeOver() && entry.users().contains(user))
                        .isPresent();
        return mayTakeOver(user) && (likely || AliasOwner.saysTakeOverIsPossible(refusal));
    }

    private boolean mayTakeOver(UserId user) {
        return Requester.may(user, UserPermission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER, events.site());
    }
}
