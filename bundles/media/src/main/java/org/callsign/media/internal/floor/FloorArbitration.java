package org.callsign.media.internal.floor;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;
import org.callsign.media.internal.floor.FloorState.Phase;
import org.callsign.media.packet.FloorCodes;

/** Decides a request for the floor: grant, deny, queue or pre-empt (TS 24.380 6.3.4.3.3, 6.3.5.4.4). */
final class FloorArbitration {
    private FloorArbitration() {}

    static void decide(FloorState floor, FloorTransition next, FloorEvent.Requested event, FloorRules rules) {
        FloorRequestEntry request = event.request();
        Optional<FloorRequestEntry> waiting = floor.queued(request.party());
        if (!event.mayTalk()) {
            refuse(next, request, FloorCodes.DENY_RECEIVE_ONLY);
        } else if (floor.phase() == Phase.IDLE) {
            if (event.alone()) {
                refuse(next, request, FloorCodes.DENY_ONLY_ONE_PARTICIPANT);
            } else {
                next.grant(request, request.basis() != Basis.EXPLICIT);
            }
        } else if (floor.isTalker(request.party())
                && (floor.phase() == Phase.TAKEN || request.basis() != Basis.UPGRADE)) {
            fromTalker(next, request);
        } else if (waiting.filter(earlier -> repeats(request, earlier)).isPresent()) {
            next.tellPosition(waiting.get());
        } else {
            next.remove(earlier -> earlier.party().is(request.party()));
            if (floor.phase() == Phase.INITIALISING) {
                queueUntilStart(next, request, rules);
            } else {
                arbitrate(next, request, rules);
            }
        }
    }

    /**
     * Clients retransmit requests. They also repeat an implicit one as a Floor Request, perhaps without its priority.
     */
    private static boolean repeats(FloorRequestEntry request, FloorRequestEntry earlier) {
        return request.basis() == Basis.EXPLICIT
                && (earlier.basis() != Basis.EXPLICIT || request.rank().equals(earlier.rank()));
    }

    /** 6.3.4.4.8: repeats the grant, which may have been lost. A talker who is being revoked gets only Floor Revoke. */
    private static void fromTalker(FloorTransition next, FloorRequestEntry request) {
        if (next.phase == Phase.TAKEN) {
            FloorRequestEntry granted = next.talker.orElseThrow();
            if (request.rank().urgency().compareTo(granted.rank().urgency()) > 0) {
                granted = new FloorRequestEntry(
                        granted.party(),
                        request.basis(),
                        request.rank(),
                        granted.queueing(),
                        granted.identity(),
                        granted.since());
                next.talker = Optional.of(granted);
            }
            next.add(new FloorAction.Grant(granted));
        }
    }

    /** Until the floor starts, every request is queued. Within a rank, explicit Floor Requests come last. */
    private static void queueUntilStart(FloorTransition next, FloorRequestEntry request, FloorRules rules) {
        boolean explicit = request.basis() == Basis.EXPLICIT;
        if (explicit && next.queue.size() > rules.queueDepth()) {
            next.deny(
                    request, request.queueing() ? FloorCodes.DENY_QUEUE_FULL : FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
            return;
        }
        next.queue.add(
                positionAfter(
                        next.queue,
                        other -> other.rank().above(request.rank())
                                || (other.rank().equals(request.rank())
                                        && (explicit || other.basis() != Basis.EXPLICIT))),
                request);
        if (explicit) {
            next.tellPosition(request);
        }
    }

    private static void arbitrate(FloorTransition next, FloorRequestEntry request, FloorRules rules) {
        FloorRequestEntry talker = next.talker.orElseThrow();
        boolean upgrade = request.basis() == Basis.UPGRADE;
        int place =
                upgrade ? 0 : positionAfter(next.queue, other -> !request.rank().above(other.rank()));
        if (request.basis() == Basis.TALKING) {
            refuse(next, request, FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
        } else if (rules.audioCutIn()) {
            cutIn(next, request, talker);
        } else if (upgrade || (place == 0 && request.rank().above(talker.rank()))) {
            preempt(next, request);
        } else if (!request.queueing()) {
            next.deny(request, FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
        } else if (next.queue.size() >= rules.queueDepth()) {
            next.deny(request, FloorCodes.DENY_QUEUE_FULL);
        } else {
            next.queue.add(place, request);
            next.tellPosition(request);
        }
    }

    /**
     * Audio cut-in has no grace period and no queue. But an ordinary request does not cut off someone in an emergency.
     */
    private static void cutIn(FloorTransition next, FloorRequestEntry request, FloorRequestEntry talker) {
        if (talker.rank().urgency().compareTo(request.rank().urgency()) > 0) {
            next.deny(request, FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
        } else {
            next.add(new FloorAction.Revoke(talker.party(), FloorCodes.REVOKE_PREEMPTED));
            next.grant(request, request.basis() != Basis.EXPLICIT);
        }
    }

    /** 6.3.4.4.7. An earlier pre-emptor that cannot be queued is denied. */
    private static void preempt(FloorTransition next, FloorRequestEntry request) {
        next.remove(other -> !other.queueing())
                .forEach(other -> next.deny(other, FloorCodes.DENY_ANOTHER_HAS_PERMISSION));
        next.queue.add(0, request);
        if (next.phase == Phase.TAKEN) {
            next.revoke(FloorCodes.REVOKE_PREEMPTED);
        }
        next.tellPosition(request);
    }

    /** Someone who already talks must be revoked; Floor Deny would not stop them. */
    private static void refuse(FloorTransition next, FloorRequestEntry request, int denial) {
        if (request.basis() == Basis.TALKING) {
            next.add(new FloorAction.Revoke(request.party(), FloorCodes.REVOKE_PREEMPTED));
        } else {
            next.deny(request, denial);
        }
    }

    /** The place after the last entry that goes first. */
    private static int positionAfter(List<FloorRequestEntry> queue, Predicate<FloorRequestEntry> goesFirst) {
        int place = queue.size();
        while (place > 0 && !goesFirst.test(queue.get(place - 1))) {
            place--;
        }
        return place;
    }
}
