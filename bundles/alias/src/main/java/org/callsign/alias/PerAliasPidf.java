package org.callsign.alias;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.events.publication.OwnerPidfFormat;
import org.callsign.events.publication.OwnerState;

/** The per-alias PIDF (TS 24.379 9A.3.1.2). State is kept per user, so there is one holder, which has no name. */
final class PerAliasPidf implements OwnerPidfFormat {
    static final PerAliasPidf INSTANCE = new PerAliasPidf();
    static final String USER = "";

    private PerAliasPidf() {}

    @Override
    public Presence.Kind kind() {
        return Presence.Kind.ALIAS;
    }

    @Override
    public Presence.Tuple tuple(UserId user, Set<String> holders, Optional<Instant> expires) {
        Presence.FunctionalAlias entry = Presence.FunctionalAlias.of(user);
        return Presence.Tuple.ofAliases(
                user.toString(),
                holders.isEmpty()
                        ? List.of()
                        : List.of(expires.map(entry::withExpires).orElse(entry)));
    }

    @Override
    public OwnerState read(Presence presence, Uri target, UserId user) {
        return new OwnerState(
                target,
                user,
                holders(presence).contains(user) ? Set.of(USER) : Set.of(),
                presence.aliases().stream()
                        .flatMap(entry -> entry.expires().stream())
                        .min(Comparator.naturalOrder()),
                presence.pId());
    }

    /** Who holds the alias, by an owner's NOTIFY. The offer of a take-over is no activation. */
    static List<UserId> holders(Presence presence) {
        List<Presence.Tuple> activated = presence.tuples().stream()
                .map(tuple -> Presence.Tuple.ofAliases(
                        tuple.id(),
                        tuple.aliases().stream()
                                .filter(entry -> !marksTakeOver(entry))
                                .toList()))
                .toList();
        return Presence.ofAliases(presence.entity(), activated).holders();
    }

    @Override
    public Set<String> requestedHolders(Presence presence, UserId user) {
        return presence.holders().contains(user) ? Set.of(USER) : Set.of();
    }

    /** The standard has the tuple's ID be the user in one clause and the alias in another. */
    @Override
    public boolean isAbout(Presence presence, UserId user) {
        boolean known = presence.tuples().stream()
                .allMatch(tuple -> Uri.parse(tuple.id())
                        .filter(id -> id.equals(user.uri()) || id.equals(presence.entity()))
                        .isPresent());
        return known && (presence.holders().isEmpty() || presence.holders().contains(user));
    }

    @Override
    public boolean takesOver(Presence presence) {
        return presence.tuples().stream().anyMatch(Presence.Tuple::takeOver)
                || presence.aliases().stream().anyMatch(PerAliasPidf::marksTakeOver);
    }

    private static boolean marksTakeOver(Presence.FunctionalAlias entry) {
        return entry.status().equals(Optional.of(Presence.FunctionalAlias.TAKE_OVER_POSSIBLE));
    }
}
