package org.callsign.media.internal.plane;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.media.internal.floor.FloorParty;
import org.callsign.media.internal.floor.FloorRequestEntry;

/** The requests that a non-controlling function has passed up, kept to name the talker and for a split (6.5.4). */
final class PassiveFloorRequestQueue {
    private final List<FloorRequestEntry> claims = new ArrayList<>();

    /** A repeated request keeps its place. */
    void put(FloorRequestEntry floorRequestEntry) {
        if (claims.stream()
                .noneMatch(other -> other.party().is(floorRequestEntry.party())
                        && other.rank().equals(floorRequestEntry.rank()))) {
            remove(floorRequestEntry.party());
            claims.add(
                    (int) claims.stream()
                            .filter(other -> !floorRequestEntry.rank().above(other.rank()))
                            .count(),
                    floorRequestEntry);
        }
    }

    Optional<FloorRequestEntry> remove(FloorParty party) {
        return removeIf(floorRequestEntry -> floorRequestEntry.party().is(party)).stream()
                .findFirst();
    }

    List<FloorRequestEntry> removeIf(Predicate<FloorRequestEntry> which) {
        List<FloorRequestEntry> removed = claims.stream().filter(which).toList();
        claims.removeIf(which);
        return removed;
    }

    List<FloorRequestEntry> claims() {
        return List.copyOf(claims);
    }
}
