package org.callsign.affiliation;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.events.publication.OwnerPidfFormat;
import org.callsign.events.publication.OwnerState;

/** The per-group PIDF (TS 24.379 9.3.1.2), in which the holders are a user's clients. */
final class PerGroupPidf implements OwnerPidfFormat {
    static final PerGroupPidf INSTANCE = new PerGroupPidf();

    private PerGroupPidf() {}

    static Set<ClientId> clients(Set<String> holders) {
        return holders.stream().map(ClientId::new).collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public Presence.Kind kind() {
        return Presence.Kind.AFFILIATION;
    }

    @Override
    public Presence.Tuple tuple(UserId user, Set<String> holders, Optional<Instant> expires) {
        return Presence.Tuple.ofAffiliations(
                user.toString(),
                holders.stream()
                        .sorted()
                        .map(client -> new Presence.Affiliation(
                                Optional.empty(), Optional.of(new ClientId(client)), Optional.empty(), expires))
                        .toList());
    }

    @Override
    public OwnerState read(Presence presence, Uri target, UserId user) {
        List<Presence.Affiliation> listed = tuples(presence, user)
                .flatMap(tuple -> tuple.affiliations().stream())
                .toList();
        return new OwnerState(
                target,
                user,
                listed.stream()
                        .flatMap(one -> one.client().stream())
                        .map(ClientId::value)
                        .collect(toSet()),
                listed.stream().flatMap(one -> one.expires().stream()).min(Comparator.naturalOrder()),
                presence.pId());
    }

    @Override
    public boolean isAbout(Presence presence, UserId user) {
        return presence.tuples().isEmpty() || tuples(presence, user).findAny().isPresent();
    }

    private static Stream<Presence.Tuple> tuples(Presence presence, UserId user) {
        return presence.tuples().stream().filter(tuple -> Uri.parse(tuple.id()).equals(Optional.of(user.uri())));
    }
}
