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
import org.callsign.events.EventFramework;
import org.callsign.events.publication.ServedEntry;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.events.publication.ServedUserState;
import org.callsign.events.publication.ServingSide;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.sip.Expires;

/** Affiliation that no PUBLISH asks for: by a call or an alert (TS 24.379 9.2.2.2.12 to 14), or by configuration. */
final class ImplicitAffiliations implements ServedAffiliations {
    /** The call function may stop before it gives the outcome. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final EventFramework events;
    private final ServingSide servingSide;
    private final N2Limit limit;
    private final PerKeySerialiser<UserId> perKeySerialiser;
    private final Map<Begun, Timer> begun = new HashMap<>();

    private record Begun(UserId user, ClientId client, GroupId group) implements Predicate<ServedEntry> {
        @Override
        public boolean test(ServedEntry servedEntry) {
            return servedEntry.target().equals(group.uri())
                    && servedEntry.holder().equals(client.value());
        }
    }

    ImplicitAffiliations(
            EventFramework events, ServingSide servingSide, N2Limit limit, PerKeySerialiser<UserId> perKeySerialiser) {
        this.events = events;
        this.servingSide = servingSide;
        this.limit = limit;
        this.perKeySerialiser = perKeySerialiser;
    }

    /** 9.2.2.2.15. */
    void byConfiguration(UserId user, ClientId client) {
        List<Uri> groups = events.site().user(user).stream()
                .flatMap(profile -> profile.implicitAffiliations().stream())
                .map(GroupId::uri)
                .toList();
        if (!groups.isEmpty()) {
            perKeySerialiser.take(
                    user,
                    turn -> limit.fit(user, adding(client, groups), false, turn, fitted -> {
                        servingSide.update(fitted);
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
                servingSide.bidAgain(user, group);
            }
        }
    }

    @Override
    public List<Affiliated> of(UserId user) {
        return servingSide.ledger(user).claims().stream()
                .filter(servedEntry -> servedEntry.status() == Status.GRANTED)
                .map(servedEntry ->
                        new Affiliated(new ClientId(servedEntry.holder()), new GroupId(servedEntry.target())))
                .toList();
    }

    @Override
    public Set<ClientId> clients(UserId user, GroupId group) {
        return PerGroupPidf.clients(servingSide.ledger(user).wanted(group.uri()));
    }

    @Override
    public void beginImplicit(UserId user, ClientId client, GroupId group, boolean emergency, Reply<Boolean> admitted) {
        Begun entry = new Begun(user, client, group);
        perKeySerialiser.take(user, turn -> {
            if (clients(user, group).contains(client)) {
                admitted.send(true);
                return;
            }
            limit.fit(user, adding(client, List.of(group.uri())), emergency, turn, fitted -> {
                boolean fits = fitted.wanted(group.uri()).contains(client.value());
                if (fits) {
                    // The owners of evicted groups are told; this group's learns from the request itself.
                    servingSide.update(fitted.without(entry));
                    servingSide.record(fitted);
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
        ServedUserState servedUserState = servingSide.ledger(user);
        servingSide.record(
                accepted
                        ? servedUserState.mapped(
                                entry.and(ServedEntry::pending), servedEntry -> servedEntry.as(Status.GRANTED))
                        : servedUserState.without(entry.and(ServedEntry::wanted)));
        servingSide.check(user, group.uri());
    }

    @Override
    public boolean deaffiliate(UserId user, ClientId client, GroupId group) {
        boolean affiliated = clients(user, group).contains(client);
        servingSide.update(servingSide
                .ledger(user)
                .withdrawn(new Begun(user, client, group), events.loop().now()));
        return affiliated;
    }

    private UnaryOperator<ServedUserState> adding(ClientId client, List<Uri> groups) {
        Instant expires = Expires.after(events.loop().now(), Expires.MAX);
        return servedUserState -> servedUserState.adding(client.value(), groups, Status.PENDING, expires);
    }
}
