package org.callsign.media.packet;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The way back to a participant behind non-controlling functions (TS 24.380 8.2.3.13).
 *
 * @param references one for each such function, the nearest to the participant first
 */
public record TrackInfo(boolean queueing, String participantType, List<Integer> references) {
    public TrackInfo {
        references = List.copyOf(references);
        if (references.isEmpty()) {
            throw new IllegalArgumentException("Track Info needs a reference");
        }
    }

    /** The reference of the function nearest to the controlling one. */
    public int last() {
        return references.get(references.size() - 1);
    }

    public TrackInfo plus(int reference) {
        return new TrackInfo(
                queueing,
                participantType,
                Stream.concat(references.stream(), Stream.of(reference)).toList());
    }

    /** What is left for the next hop down, if anything. */
    public Optional<TrackInfo> withoutLast() {
        return references.size() == 1
                ? Optional.empty()
                : Optional.of(new TrackInfo(queueing, participantType, references.subList(0, references.size() - 1)));
    }
}
