package org.callsign.media.internal.plane;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.media.internal.floor.FloorParty;
import org.callsign.media.internal.floor.FloorRequestEntry;

/**
 * The requests that a non-controlling function has passed up, kept to name the talker and for a split (TS 24.380
 * 6.5.4).
 */
final class PassiveFloorRequestQueue {
    private final List<FloorRequestEntry> requests = new ArrayList<>();

    /** A repeated request keeps its place. */
    void put(FloorRequestEntry request) {
        if (requests.stream()
                .noneMatch(other ->
                        other.party().is(request.party()) && other.rank().equals(request.rank()))) {
            remove(request.party());
            requests.add(
                    (int) requests.stream()
                            .filter(other -> !request.rank().above(other.rank()))
                            .count(),
                    request);
        }
    }

    Optional<FloorRequestEntry> remove(FloorParty party) {
        return removeIf(request -> request.party().is(party)).stream().findFirst();
    }

    List<FloorRequestEntry> removeIf(Predicate<FloorRequestEntry> which) {
        List<FloorRequestEntry> removed = requests.stream().filter(which).toList();
        requests.removeIf(which);
        return removed;
    }

    List<FloorRequestEntry> requests() {
        return List.copyOf(requests);
    }
}
