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
    private static final Duration OUTCOME_TIMEOUT = Duration.ofMinutes(5);

    private final EventFramework events;
    private final ServingSide servingSide;
    private final N2Limit limit;
    private final PerKeySerialiser<UserId> serialiser;
    private final Map<ClientAffiliation, Timer> awaitingOutcome = new HashMap<>();

    private record ClientAffiliation(UserId user, ClientId client, GroupId group) implements Predicate<ServedEntry> {
        @Override
        public boolean test(ServedEntry entry) {
            return entry.target().equals(group.uri()) && entry.holder().equals(client.value());
        }
    }

    ImplicitAffiliations(
            EventFramework events, ServingSide servingSide, N2Limit limit, PerKeySerialiser<UserId> serialiser) {
        this.events = events;
        this.servingSide = servingSide;
        this.limit = limit;
        this.serialiser = serialiser;
    }

    /** 9.2.2.2.15. */
    void byConfiguration(UserId user, ClientId client) {
        List<Uri> groups = events.site().user(user).stream()
                .flatMap(profile -> profile.implicitAffiliations().stream())
                .map(GroupId::uri)
                .toList();
        if (!groups.isEmpty()) {
            serialiser.take(
                    user,
                    turn -> limit.fit(user, adding(client, groups), false, turn, fitted -> {
                        servingSide.update(fitted);
                        published(user, client, groups);
                    }));
        }
    }

    /**
     * These groups are now wanted explicitly, so the outcome of a call that began to affiliate one no longer counts.
     */
    void published(UserId user, ClientId client, Collection<Uri> groups) {
        for (Uri group : groups) {
            Timer timer = awaitingOutcome.remove(new ClientAffiliation(user, client, new GroupId(group)));
            if (timer != null) {
                timer.cancel();
                servingSide.republish(user, group);
            }
        }
    }

    @Override
    public List<Affiliated> of(UserId user) {
        return servingSide.stateOf(user).claims().stream()
                .filter(entry -> entry.status() == Status.GRANTED)
                .map(entry -> new Affiliated(new ClientId(entry.holder()), new GroupId(entry.target())))
                .toList();
    }

    @Override
    public Set<ClientId> clients(UserId user, GroupId group) {
        return PerGroupPidf.clients(servingSide.stateOf(user).wanted(group.uri()));
    }

    @Override
    public void beginImplicit(UserId user, ClientId client, GroupId group, boolean emergency, Reply<Boolean> admitted) {
        ClientAffiliation affiliation = new ClientAffiliation(user, client, group);
        serialiser.take(user, turn -> {
            if (clients(user, group).contains(client)) {
                admitted.send(true);
                return;
            }
            limit.fit(user, adding(client, List.of(group.uri())), emergency, turn, fitted -> {
                boolean fits = fitted.wanted(group.uri()).contains(client.value());
                if (fits) {
                    // The owners of evicted groups are told; this group's learns from the request itself.
                    servingSide.update(fitted.without(affiliation));
                    servingSide.record(fitted);
                    Timer earlier = awaitingOutcome.put(
                            affiliation,
                            events.loop().after(OUTCOME_TIMEOUT, () -> settle(user, client, group, false)));
                    Optional.ofNullable(earlier).ifPresent(Timer::cancel);
                }
                admitted.send(fits);
            });
        });
    }

    @Override
    public void settle(UserId user, ClientId client, GroupId group, boolean accepted) {
        ClientAffiliation affiliation = new ClientAffiliation(user, client, group);
        Timer timer = awaitingOutcome.remove(affiliation);
        if (timer == null) {
            return;
        }
        timer.cancel();
        ServedUserState state = servingSide.stateOf(user);
        servingSide.record(
                accepted
                        ? state.mapped(affiliation.and(ServedEntry::pending), entry -> entry.as(Status.GRANTED))
                        : state.without(affiliation.and(ServedEntry::wanted)));
        servingSide.requestReport(user, group.uri());
    }

    @Override
    public boolean deaffiliate(UserId user, ClientId client, GroupId group) {
        return servingSide.withdraw(user, new ClientAffiliation(user, client, group));
    }

    private UnaryOperator<ServedUserState> adding(ClientId client, List<Uri> groups) {
        Instant expires = Expires.after(events.loop().now(), Expires.MAX);
        return state -> state.adding(client.value(), groups, Status.PENDING, expires);
    }
}
