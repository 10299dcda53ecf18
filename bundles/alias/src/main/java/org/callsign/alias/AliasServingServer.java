package org.callsign.alias;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.events.publication.ClientPublishHandler;
import org.callsign.events.publication.OwningSide;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.events.publication.ServedUserState;
import org.callsign.events.publication.ServingSide;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Expires;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;

/** The functional aliases of the users served here (TS 24.379 9A.2.2.2). */
final class AliasServingServer implements ServingSide.Rules {
    private final EventFramework events;
    private final Consumer<UserId> changes;
    private final ServingSide servingSide;

    AliasServingServer(EventFramework events, Policies policies, OwningSide owning, Consumer<UserId> changes) {
        this.events = events;
        this.changes = changes;
        servingSide = new ServingSide(
                events, "alias", PerAliasPidf.INSTANCE, owning, new AliasStatusRules(events, policies), this);
    }

    ServingSide servingSide() {
        return servingSide;
    }

    List<AliasId> activated(UserId user) {
        return servingSide.stateOf(user).granted().map(AliasId::new).toList();
    }

    /** 9A.2.2.2.3. Nobody can act for another user. */
    void publish(IncomingRequest incoming, Requester requester) {
        UserId user = requester.user();
        if (!requester.servedHere() || !requester.target(incoming.request()).equals(user.uri())) {
            incoming.respond(SipResponse.refusal(403, "users publish only their own aliases, at their own server"));
            return;
        }
        String client = requester.client().map(ClientId::value).orElse(user.toString());
        ClientPublishHandler.begin(incoming, user, client, servingSide, events).ifPresent(publish -> {
            List<Uri> listed = publish.tuples()
                    .flatMap(tuple -> tuple.aliases().stream())
                    .flatMap(entry -> entry.id().stream())
                    .map(AliasId::uri)
                    .toList();
            // A remote owner may have no entry for the user, and then relies on this check.
            boolean takeOver = publish.tuples().anyMatch(Presence.Tuple::takeOver) && mayTakeOver(user);
            Instant now = events.loop().now();
            ServedUserState rewritten = servingSide
                    .stateOf(user)
                    .rewritten(
                            PerAliasPidf.USER,
                            listed,
                            takeOver ? Status.CONTESTING : Status.PENDING,
                            now,
                            Expires.after(now, publish.seconds()));
            publish.finish(servingSide, rewritten, true, now);
        });
    }

    /** Says whether the user had it. */
    boolean deactivate(AliasId alias, UserId user) {
        return servingSide.withdraw(user, entry -> entry.target().equals(alias.uri()));
    }

    /** The aliases go with the user's last client. */
    void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {
        if (remaining.isEmpty()) {
            deactivateAll(ended.user());
        } else {
            servingSide.record(servingSide
                    .stateOf(ended.user())
                    .unpublished(client -> ended.clients().contains(new ClientId(client))));
        }
    }

    /** Catches up with the log-offs that went unreported. */
    void logOffAbsent(Registrations registrations) {
        servingSide.users().stream()
                .filter(user -> registrations.of(user).isEmpty())
                .forEach(this::deactivateAll);
    }

    private void deactivateAll(UserId user) {
        Instant now = events.loop().now();
        servingSide.update(servingSide
                .stateOf(user)
                .rewritten(PerAliasPidf.USER, List.of(), Status.PENDING, now, now)
                .unpublished(client -> true));
    }

    @Override
    public void changed(UserId user) {
        changes.accept(user);
    }

    /** Another vendor's owner gives no reason, so this server then goes by what its own site says of the alias. */
    @Override
    public boolean offersTakeOver(UserId user, Uri alias, SipResponse refusal) {
        Site site = events.site();
        boolean likely = refusal.status() == 403
                && !refusal.has(McpttWarning.LOCAL_POLICY)
                && site.alias(new AliasId(alias))
                        .filter(entry -> entry.takeOver() && entry.users().contains(user))
                        .isPresent();
        return mayTakeOver(user) && (likely || AliasOwner.saysTakeOverIsPossible(refusal));
    }

    private boolean mayTakeOver(UserId user) {
        return Requester.may(user, UserPermission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER, events.site());
    }
}
