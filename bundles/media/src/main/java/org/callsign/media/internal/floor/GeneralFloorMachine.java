package org.callsign.media.internal.floor;

import static org.callsign.media.internal.floor.FloorTimer.T1;
import static org.callsign.media.internal.floor.FloorTimer.T2;
import static org.callsign.media.internal.floor.FloorTimer.T20;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;
import org.callsign.media.internal.floor.FloorState.Phase;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.QueueInfo;

/** General floor control, for a single talker (TS 24.380 6.3.4). */
public final class GeneralFloorMachine {
    /** A floor's next state, and what to do on the way. */
    public record Step(FloorState floor, List<FloorAction> actions) {}

    private GeneralFloorMachine() {}

    public static Step next(FloorState floor, FloorEvent event, FloorRules rules) {
        FloorTransition next = new FloorTransition(floor);
        if (event instanceof FloorEvent.Requested requested) {
            FloorArbitration.decide(floor, next, requested, rules);
        } else if (event instanceof FloorEvent.Released release) {
            released(floor, next, release.party());
        } else if (event instanceof FloorEvent.PositionAsked question) {
            QueueInfo info = floor.queued(question.party())
                    .map(next::positionOf)
                    .orElse(new QueueInfo(FloorCodes.POSITION_NOT_QUEUED, 0));
            next.add(new FloorAction.Position(question.party(), info));
        } else if (event instanceof FloorEvent.Left left) {
            left(next, left.leg());
        } else if (event instanceof FloorEvent.MediaReceived) {
            mediaReceived(next);
        } else if (event instanceof FloorEvent.Expired expiry) {
            expired(next, expiry.timer(), rules);
        } else if (event instanceof FloorEvent.Started) {
            started(next);
        } else if (event instanceof FloorEvent.QueueTimeout overdue) {
            next.remove(request -> request.since() <= overdue.since())
                    .forEach(request -> next.deny(request, FloorCodes.DENY_OTHER));
        } else if (event instanceof FloorEvent.Cancelled cancellation) {
            cancelled(next, cancellation);
        } else if (event instanceof FloorEvent.UrgencyLowered lowered) {
            next.talker = next.talker.map(request -> request.atMost(lowered.urgency()));
            next.queue.replaceAll(request -> request.atMost(lowered.urgency()));
        }
        return next.finish();
    }

    /** 6.3.4.8: the best candidate is granted. Other talkers are revoked, and those who cannot wait are denied. */
    private static void started(FloorTransition next) {
        if (next.phase != Phase.INITIALISING) {
            return;
        }
        Optional<FloorRequestEntry> best = next.queue.isEmpty() ? Optional.empty() : Optional.of(next.queue.remove(0));
        next.remove(request -> request.basis() == Basis.TALKING)
                .forEach(request -> next.add(new FloorAction.Revoke(request.party(), FloorCodes.REVOKE_PREEMPTED)));
        best.ifPresentOrElse(request -> next.grant(request, true), next::free);
        next.remove(request -> !request.queueing())
                .forEach(request -> next.deny(request, FloorCodes.DENY_ANOTHER_HAS_PERMISSION));
        next.queue.forEach(next::tellPosition);
    }

    private static void released(FloorState floor, FloorTransition next, FloorParty party) {
        next.remove(
                request -> request.party().is(party) && (!floor.isTalker(party) || request.basis() != Basis.UPGRADE));
        if (floor.isTalker(party)) {
            next.free();
        } else if (floor.phase() != Phase.INITIALISING) {
            next.add(new FloorAction.SendFloorState(party));
        }
    }

    private static void left(FloorTransition next, int leg) {
        next.remove(request -> request.party().leg() == leg);
        if (next.talker.filter(request -> request.party().leg() == leg).isPresent()) {
            next.free();
        }
    }

    private static void mediaReceived(FloorTransition next) {
        if (next.talker.isEmpty() || next.mediaReceived) {
            return;
        }
        next.mediaReceived = true;
        next.start(T1);
        if (next.phase == Phase.TAKEN) {
            next.stop(T20);
            next.start(T2);
        }
    }

    /** Each timer is stopped on leaving the states in which it runs, so the timer alone tells the state. */
    private static void expired(FloorTransition next, FloorTimer timer, FloorRules rules) {
        switch (timer) {
            case T1, T3 -> next.free();
            case T2 -> next.revoke(FloorCodes.REVOKE_BURST_TOO_LONG);
            case T4 -> {
                next.add(new FloorAction.ReportInactivity());
                next.start(timer);
            }
            case T7 -> repeat(next, timer, rules.c7(), new FloorAction.AnnounceIdle());
            case T8 -> {
                next.add(new FloorAction.Revoke(next.talker.orElseThrow().party(), next.cause));
                next.start(timer);
            }
            case T20 -> repeat(next, timer, rules.c20(), new FloorAction.Grant(next.talker.orElseThrow()));
        }
    }

    private static void repeat(FloorTransition next, FloorTimer timer, int limit, FloorAction message) {
        if (next.count < limit) {
            next.count++;
            next.add(message);
            next.start(timer);
        }
    }

    private static void cancelled(FloorTransition next, FloorEvent.Cancelled cancellation) {
        boolean wasEmpty = next.queue.isEmpty();
        List<FloorRequestEntry> removed = next.remove(request -> request.basis() != Basis.TALKING
                && cancellation
                        .users()
                        .map(users -> request.identity()
                                .user()
                                .filter(users::contains)
                                .isPresent())
                        .orElse(true));
        removed.forEach(request -> next.add(new FloorAction.NotifyCancelled(request.party())));
        long found = removed.stream()
                .map(request -> request.identity().user())
                .distinct()
                .count();
        int result = FloorCodes.RESULT_DONE;
        if (removed.isEmpty()) {
            result = wasEmpty ? FloorCodes.RESULT_QUEUE_EMPTY : FloorCodes.RESULT_NONE_QUEUED;
        } else if (found < cancellation.users().map(Set::size).orElse(0)) {
            result = FloorCodes.RESULT_SOME_NOT_QUEUED;
        }
        next.add(new FloorAction.CancelResult(cancellation.by(), result));
    }
}
