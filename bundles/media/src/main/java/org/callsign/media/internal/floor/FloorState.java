package org.callsign.media.internal.floor;

import java.util.List;
import java.util.Optional;

/**
 * The state of a call's general machine (TS 24.380 6.3.4).
 *
 * @param talker present only while the floor is taken or its revocation is pending
 * @param queue next first; while initialising, everyone who wants the floor
 * @param mediaReceived whether the talker has sent media since the grant or the revocation
 * @param count C7 while idle, C20 while taken
 * @param cause of a pending revocation
 */
public record FloorState(
        Phase phase,
        Optional<FloorRequestEntry> talker,
        List<FloorRequestEntry> queue,
        boolean mediaReceived,
        int count,
        int cause) {
    /** A call that is being set up. */
    public static final FloorState INITIAL = initialising(List.of());

    /** The standard's states. {@code INITIALISING} also covers Start-stop. */
    public enum Phase {
        INITIALISING,
        IDLE,
        TAKEN,
        PENDING_REVOKE
    }

    public FloorState {
        queue = List.copyOf(queue);
    }

    /** A floor that goes to the first of these when it starts. */
    public static FloorState initialising(List<FloorRequestEntry> candidates) {
        return new FloorState(Phase.INITIALISING, Optional.empty(), candidates, false, 0, 0);
    }

    public boolean isTalker(FloorParty party) {
        return talker.filter(request -> request.party().is(party)).isPresent();
    }

    public Optional<FloorRequestEntry> queued(FloorParty party) {
        return queue.stream().filter(request -> request.party().is(party)).findFirst();
    }
}
