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

    static void decide(FloorState floor, FloorTransition next, FloorEvent.Requested request, FloorRules rules) {
        FloorRequestEntry floorRequestEntry = request.claim();
        Optional<FloorRequestEntry> waiting = floor.queued(floorRequestEntry.party());
        if (!request.mayTalk()) {
            refuse(next, floorRequestEntry, FloorCodes.DENY_RECEIVE_ONLY);
        } else if (floor.phase() == Phase.IDLE) {
            if (request.alone()) {
                refuse(next, floorRequestEntry, FloorCodes.DENY_ONLY_ONE_PARTICIPANT);
            } else {
                next.grant(floorRequestEntry, floorRequestEntry.basis() != Basis.EXPLICIT);
            }
        } else if (floor.isTalker(floorRequestEntry.party())
                && (floor.phase() == Phase.TAKEN || floorRequestEntry.basis() != Basis.UPGRADE)) {
            fromTalker(next, floorRequestEntry);
        } else if (waiting.filter(earlier -> repeats(floorRequestEntry, earlier))
                .isPresent()) {
            next.tellPosition(waiting.get());
        } else {
            next.remove(earlier -> earlier.party().is(floorRequestEntry.party()));
            if (floor.phase() == Phase.INITIALISING) {
                hold(next, floorRequestEntry, rules);
            } else {
                contend(next, floorRequestEntry, rules);
            }
        }
    }

    /** Clients repeat their requests, and repeat an implicit one as a Floor Request, perhaps without its priority. */
    private static boolean repeats(FloorRequestEntry floorRequestEntry, FloorRequestEntry earlier) {
        return floorRequestEntry.basis() == Basis.EXPLICIT
                && (earlier.basis() != Basis.EXPLICIT
                        || floorRequestEntry.rank().equals(earlier.rank()));
    }

    /** 6.3.4.4.8: the grant may have been lost. Once revoked, the talker gets no answer but the revocation. */
    private static void fromTalker(FloorTransition next, FloorRequestEntry floorRequestEntry) {
        if (next.phase == Phase.TAKEN) {
            FloorRequestEntry granted = next.talker.orElseThrow();
            if (floorRequestEntry.rank().urgency().compareTo(granted.rank().urgency()) > 0) {
                granted = new FloorRequestEntry(
                        granted.party(),
                        floorRequestEntry.basis(),
                        floorRequestEntry.rank(),
                        granted.queueing(),
                        granted.speaker(),
                        granted.since());
                next.talker = Optional.of(granted);
            }
            next.add(new FloorAction.Grant(granted));
        }
    }

    /** Until the floor starts everyone waits, talkers and implicit requests ahead of Floor Requests of their rank. */
    private static void hold(FloorTransition next, FloorRequestEntry floorRequestEntry, FloorRules rules) {
        boolean explicit = floorRequestEntry.basis() == Basis.EXPLICIT;
        if (explicit && next.queue.size() > rules.queueDepth()) {
            next.deny(
                    floorRequestEntry,
                    floorRequestEntry.queueing() ? FloorCodes.DENY_QUEUE_FULL : FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
            return;
        }
        next.queue.add(
                behind(
                        next.queue,
                        other -> other.rank().above(floorRequestEntry.rank())
                                || (other.rank().equals(floorRequestEntry.rank())
                                        && (explicit || other.basis() != Basis.EXPLICIT))),
                floorRequestEntry);
        if (explicit) {
            next.tellPosition(floorRequestEntry);
        }
    }

    private static void contend(FloorTransition next, FloorRequestEntry floorRequestEntry, FloorRules rules) {
        FloorRequestEntry talker = next.talker.orElseThrow();
        boolean upgrade = floorRequestEntry.basis() == Basis.UPGRADE;
        int place = upgrade
                ? 0
                : behind(next.queue, other -> !floorRequestEntry.rank().above(other.rank()));
        if (floorRequestEntry.basis() == Basis.TALKING) {
            refuse(next, floorRequestEntry, FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
        } else if (rules.audioCutIn()) {
            cutIn(next, floorRequestEntry, talker);
        } else if (upgrade || (place == 0 && floorRequestEntry.rank().above(talker.rank()))) {
            preempt(next, floorRequestEntry);
        } else if (!floorRequestEntry.queueing()) {
            next.deny(floorRequestEntry, FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
        } else if (next.queue.size() >= rules.queueDepth()) {
            next.deny(floorRequestEntry, FloorCodes.DENY_QUEUE_FULL);
        } else {
            next.queue.add(place, floorRequestEntry);
            next.tellPosition(floorRequestEntry);
        }
    }

    /** No grace period and no queue. But an ordinary request does not cut off someone in an emergency. */
    private static void cutIn(FloorTransition next, FloorRequestEntry floorRequestEntry, FloorRequestEntry talker) {
        if (talker.rank().urgency().compareTo(floorRequestEntry.rank().urgency()) > 0) {
            next.deny(floorRequestEntry, FloorCodes.DENY_ANOTHER_HAS_PERMISSION);
        } else {
            next.add(new FloorAction.Revoke(talker.party(), FloorCodes.REVOKE_PREEMPTED));
            next.grant(floorRequestEntry, floorRequestEntry.basis() != Basis.EXPLICIT);
        }
    }

    /** 6.3.4.4.7. An earlier pre-emptor that cannot be queued has lost its turn. */
    private static void preempt(FloorTransition next, FloorRequestEntry floorRequestEntry) {
        next.remove(other -> !other.queueing())
                .forEach(other -> next.deny(other, FloorCodes.DENY_ANOTHER_HAS_PERMISSION));
        next.queue.add(0, floorRequestEntry);
        if (next.phase == Phase.TAKEN) {
            next.revoke(FloorCodes.REVOKE_PREEMPTED);
        }
        next.tellPosition(floorRequestEntry);
    }

    /** Someone who already talks must be revoked; Floor Deny would not stop them. */
    private static void refuse(FloorTransition next, FloorRequestEntry floorRequestEntry, int denial) {
        if (floorRequestEntry.basis() == Basis.TALKING) {
            next.add(new FloorAction.Revoke(floorRequestEntry.party(), FloorCodes.REVOKE_PREEMPTED));
        } else {
            next.deny(floorRequestEntry, denial);
        }
    }

    /** The place after the last entry that goes first. */
    private static int behind(List<FloorRequestEntry> queue, Predicate<FloorRequestEntry> goesFirst) {
        int place = queue.size();
        while (place > 0 && !goesFirst.test(queue.get(place - 1))) {
            place--;
        }
        return place;
    }
}
