package org.callsign.media.internal.plane;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.media.internal.floor.Claim;
import org.callsign.media.internal.floor.Party;

/** The requests that a non-controlling function has passed up, kept to name the talker and for a split (6.5.4). */
final class PassiveQueue {
    private final List<Claim> claims = new ArrayList<>();

    /** A repeated request keeps its place. */
    void put(Claim claim) {
        if (claims.stream()
                .noneMatch(
                        other -> other.party().is(claim.party()) && other.rank().equals(claim.rank()))) {
            remove(claim.party());
            claims.add(
                    (int) claims.stream()
                            .filter(other -> !claim.rank().above(other.rank()))
                            .count(),
                    claim);
        }
    }

    Optional<Claim> remove(Party party) {
        return removeIf(claim -> claim.party().is(party)).stream().findFirst();
    }

    List<Claim> removeIf(Predicate<Claim> which) {
        List<Claim> removed = claims.stream().filter(which).toList();
        claims.removeIf(which);
        return removed;
    }

    List<Claim> claims() {
        return List.copyOf(claims);
    }
}
