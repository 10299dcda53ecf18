package org.callsign.client;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;

/**
 * The floor as one participant sees it (TS 24.380 6.2.4).
 *
 * @param talker another user who has the floor, if that is known
 * @param alias the alias that the talker speaks under
 * @param position the place in the queue, where 1 is next; 0 unless queued
 */
public record FloorStatus(Status status, Optional<UserId> talker, Optional<AliasId> alias, int position) {
    /** This participant's state. */
    public enum Status {
        /** The call has no floor control, or is not up. */
        NONE,
        IDLE,
        TAKEN,
        REQUESTING,
        QUEUED,
        GRANTED,
        RELEASING
    }

    public static FloorStatus of(Status status) {
        return new FloorStatus(status, Optional.empty(), Optional.empty(), 0);
    }

    public boolean granted() {
        return status == Status.GRANTED;
    }

    public boolean idle() {
        return status == Status.IDLE;
    }

    public boolean takenBy(UserId user) {
        return talker.equals(Optional.of(user));
    }
}
