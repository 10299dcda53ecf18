package org.callsign.affiliation;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.Events;
import org.callsign.events.claims.Claim;
import org.callsign.events.claims.Claim.Status;
import org.callsign.events.claims.Claimant;
import org.callsign.events.claims.Ledger;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.kernel.Turns;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.sip.Expires;

/** Affiliation that no PUBLISH asks for: by a call or an alert (TS 24.379 9.2.2.2.12 to 14), or by configuration. */
final class ImplicitAffiliation implements ServedAffiliations {
    /** The call function may stop before it gives the outcome. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Events events;
    private final Claimant claimant;
    private final LimitN2 limit;
    private final Turns<UserId> turns;
    private final Map<Begun, Timer> begun = new HashMap<>();

    private record Begun(UserId user, ClientId client, GroupId group) implements Predicate<Claim> {
        @Override
        public boolean test(Claim claim) {
            return claim.target().equals(group.uri()) && claim.holder().equals(client.value());
        }
    }

    ImplicitAffiliation(Events events, Claimant claimant, LimitN2 limit, Turns<UserId> turns) {
        this.events = events;
        this.claimant = claimant;
        this.limit = limit;
        this.turns = turns;
    }

    /** 9.2.2.2.15. */
    void byConfiguration(UserId user, ClientId client) {
        List<Uri> groups = events.site().user(user).stream()
                .flatMap(profile -> profile.implicitAffiliations().stream())
                .map(GroupId::uri)
                .toList();
        if (!groups.isEmpty()) {
            turns.take(
                    user,
                    turn -> limit.fit(user, adding(client, groups), false, turn, fitted -> {
                        claimant.update(fitted);
                        published(user, client, groups);
                    }));
        }
    }

    /** These groups are now wanted for their own sake, so a request that began to affiliate one no longer decides. */
    void published(UserId user, ClientId client, Collection<Uri> groups) {
        for (Uri group : groups) {
            Timer timer = begun.remove(new Begun(user, client, new GroupId(group)));
            if (timer != null) {
                timer.cancel();
                claimant.bidAgain(user, group);
            }
        }
    }

    @Override
    public List<Affiliated> of(UserId user) {
        return claimant.ledger(user).claims().stream()
                .filter(claim -> claim.status() == Status.GRANTED)
                .map(claim -> new Affiliated(new ClientId(claim.holder()), new GroupId(claim.target())))
                .toList();
    }

    @Override
    public Set<ClientId> clients(UserId user, GroupId group) {
        return GroupForms.clients(claimant.ledger(user).wanted(group.uri()));
    }

    @Override
    public void beginImplicit(UserId user, ClientId client, GroupId group, boolean emergency, Reply<Boolean> admitted) {
        Begun entry = new Begun(user, client, group);
        turns.take(user, turn -> {
            if (clients(user, group).contains(client)) {
                admitted.send(true);
                return;
            }
            limit.fit(user, adding(client, List.of(group.uri())), emergency, turn, fitted -> {
                boolean fits = fitted.wanted(group.uri()).contains(client.value());
                if (fits) {
                    // The owners of evicted groups are told; this group's learns from the request itself.
                    claimant.update(fitted.without(entry));
                    claimant.record(fitted);
                    Timer earlier =
                            begun.put(entry, events.loop().after(PATIENCE, () -> settle(user, client, group, false)));
                    Optional.ofNullable(earlier).ifPresent(Timer::cancel);
                }
                admitted.send(fits);
            });
        });
    }

    @Override
    public void settle(UserId user, ClientId client, GroupId group, boolean accepted) {
        Begun entry = new Begun(user, client, group);
        Timer timer = begun.remove(entry);
        if (timer == null) {
            return;
        }
        timer.cancel();
        Ledger ledger = claimant.ledger(user);
        claimant.record(
                accepted
                        ? ledger.mapped(entry.and(Claim::pending), claim -> claim.as(Status.GRANTED))
                        : ledger.without(entry.and(Claim::wanted)));
        claimant.check(user, group.uri());
    }

    @Override
    public boolean deaffiliate(UserId user, ClientId client, GroupId group) {
        boolean affiliated = clients(user, group).contains(client);
        claimant.update(claimant.ledger(user)
                .withdrawn(new Begun(user, client, group), events.loop().now()));
        return affiliated;
    }

    private UnaryOperator<Ledger> adding(ClientId client, List<Uri> groups) {
        Instant expires = Expires.after(events.loop().now(), Expires.MAX);
        return ledger -> ledger.adding(client.value(), groups, Status.PENDING, expires);
    }
}
