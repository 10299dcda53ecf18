package org.callsign.media.internal.floor;

import java.util.Optional;
import org.callsign.media.packet.TrackInfo;

/**
 * A floor participant: a leg or, behind a non-controlling function, one of the many on it.
 *
 * @param track copied into every message to the participant
 */
public record FloorParty(int leg, Optional<TrackInfo> track) {
    /** Compares only the references of Track Info, because its other parts vary from message to message. */
    public boolean is(FloorParty other) {
        return leg == other.leg && track.map(TrackInfo::references).equals(other.track.map(TrackInfo::references));
    }
}
