package org.callsign.media.internal.floor;

import static org.callsign.media.internal.floor.FloorTimer.T1;
import static org.callsign.media.internal.floor.FloorTimer.T2;
import static org.callsign.media.internal.floor.FloorTimer.T20;
import static org.callsign.media.internal.floor.FloorTimer.T3;
import static org.callsign.media.internal.floor.FloorTimer.T4;
import static org.callsign.media.internal.floor.FloorTimer.T7;
import static org.callsign.media.internal.floor.FloorTimer.T8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.media.internal.floor.FloorState.Phase;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.QueueInfo;

/**
 * Builds the next state and the actions of one transition (TS 24.380 6.3.4). Holds the steps that transitions share.
 */
final class FloorTransition {
    final List<FloorRequestEntry> queue;
    Phase phase;
    Optional<FloorRequestEntry> talker;
    boolean mediaReceived;
    int count;
    int cause;

    private final List<FloorAction> actions = new ArrayList<>();

    FloorTransition(FloorState floor) {
        phase = floor.phase();
        talker = floor.talker();
        queue = new ArrayList<>(floor.queue());
        mediaReceived = floor.mediaReceived();
        count = floor.count();
        cause = floor.cause();
    }

    GeneralFloorMachine.Step finish() {
        return new GeneralFloorMachine.Step(
                new FloorState(phase, talker, queue, mediaReceived, count, cause), List.copyOf(actions));
    }

    void add(FloorAction action) {
        actions.add(action);
    }

    void start(FloorTimer timer) {
        add(new FloorAction.Start(timer));
    }

    void stop(FloorTimer... timers) {
        for (FloorTimer timer : timers) {
            add(new FloorAction.Stop(timer));
        }
    }

    /** 6.3.4.4.2. The grant is repeated unless it answers a Floor Request that the client would repeat itself. */
    void grant(FloorRequestEntry request, boolean repeated) {
        stop(T1, T2, T3, T4, T7, T8, T20);
        phase = Phase.TAKEN;
        talker = Optional.of(request);
        mediaReceived = false;
        count = 1;
        cause = 0;
        add(new FloorAction.Grant(request));
        add(new FloorAction.AnnounceTaken(request));
        start(T1);
        if (repeated) {
            start(T20);
        }
    }

    /** 6.3.4.3.2: the floor goes to the next in the queue, with no Floor Idle in between, or else falls idle. */
    void free() {
        if (!queue.isEmpty()) {
            grant(queue.remove(0), true);
            return;
        }
        stop(T1, T2, T3, T8, T20);
        phase = Phase.IDLE;
        talker = Optional.empty();
        mediaReceived = false;
        count = 1;
        cause = 0;
        add(new FloorAction.AnnounceIdle());
        start(T7);
        start(T4);
    }

    /** 6.3.4.5.2. */
    void revoke(int reason) {
        stop(T1, T2, T20);
        phase = Phase.PENDING_REVOKE;
        mediaReceived = false;
        cause = reason;
        add(new FloorAction.Revoke(talker.orElseThrow().party(), reason));
        start(T3);
        start(T8);
    }

    /** Removes the matching requests from the queue, and returns them in queue order. */
    List<FloorRequestEntry> remove(Predicate<FloorRequestEntry> which) {
        List<FloorRequestEntry> removed = queue.stream().filter(which).toList();
        queue.removeIf(which);
        return removed;
    }

    void deny(FloorRequestEntry request, int reason) {
        add(new FloorAction.Deny(request.party(), reason));
    }

    /** Tells a waiting participant its place, if it can be told. */
    void tellPosition(FloorRequestEntry request) {
        if (request.queueing()) {
            add(new FloorAction.Position(request.party(), positionOf(request)));
        }
    }

    QueueInfo positionOf(FloorRequestEntry request) {
        int position = queue.indexOf(request) + 1;
        return new QueueInfo(
                position > FloorCodes.POSITION_LAST ? FloorCodes.POSITION_UNKNOWN : position,
                request.rank().priority());
    }
}
