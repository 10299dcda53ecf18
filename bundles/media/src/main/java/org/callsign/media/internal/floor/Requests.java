package org.callsign.media.internal.floor;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.media.internal.floor.Claim.Basis;
import org.callsign.media.internal.floor.Floor.Phase;
import org.callsign.media.packet.Codes;

/** Decides a request for the floor: grant, deny, queue or pre-empt (TS 24.380 6.3.4.3.3, 6.3.5.4.4). */
final class Requests {
    private Requests() {}

    static void decide(Floor floor, Draft next, FloorEvent.Requested request, FloorRules rules) {
        Claim claim = request.claim();
        Optional<Claim> waiting = floor.queued(claim.party());
        if (!request.mayTalk()) {
            refuse(next, claim, Codes.DENY_RECEIVE_ONLY);
        } else if (floor.phase() == Phase.IDLE) {
            if (request.alone()) {
                refuse(next, claim, Codes.DENY_ONLY_ONE_PARTICIPANT);
            } else {
                next.grant(claim, claim.basis() != Basis.EXPLICIT);
            }
        } else if (floor.isTalker(claim.party()) && (floor.phase() == Phase.TAKEN || claim.basis() != Basis.UPGRADE)) {
            fromTalker(next, claim);
        } else if (waiting.filter(earlier -> repeats(claim, earlier)).isPresent()) {
            next.tellPosition(waiting.get());
        } else {
            next.remove(earlier -> earlier.party().is(claim.party()));
            if (floor.phase() == Phase.INITIALISING) {
                hold(next, claim, rules);
            } else {
                contend(next, claim, rules);
            }
        }
    }

    /** Clients repeat their requests, and repeat an implicit one as a Floor Request, perhaps without its priority. */
    private static boolean repeats(Claim claim, Claim earlier) {
        return claim.basis() == Basis.EXPLICIT
                && (earlier.basis() != Basis.EXPLICIT || claim.rank().equals(earlier.rank()));
    }

    /** 6.3.4.4.8: the grant may have been lost. Once revoked, the talker gets no answer but the revocation. */
    private static void fromTalker(Draft next, Claim claim) {
        if (next.phase == Phase.TAKEN) {
            Claim granted = next.talker.orElseThrow();
            if (claim.rank().urgency().compareTo(granted.rank().urgency()) > 0) {
                granted = new Claim(
                        granted.party(),
                        claim.basis(),
                        claim.rank(),
                        granted.queueing(),
                        granted.speaker(),
                        granted.since());
                next.talker = Optional.of(granted);
            }
            next.add(new FloorAction.Grant(granted));
        }
    }

    /** Until the floor starts everyone waits, talkers and implicit requests ahead of Floor Requests of their rank. */
    private static void hold(Draft next, Claim claim, FloorRules rules) {
        boolean explicit = claim.basis() == Basis.EXPLICIT;
        if (explicit && next.queue.size() > rules.queueDepth()) {
            next.deny(claim, claim.queueing() ? Codes.DENY_QUEUE_FULL : Codes.DENY_ANOTHER_HAS_PERMISSION);
            return;
        }
        next.queue.add(
                behind(
                        next.queue,
                        other -> other.rank().above(claim.rank())
                                || (other.rank().equals(claim.rank())
                                        && (explicit || other.basis() != Basis.EXPLICIT))),
                claim);
        if (explicit) {
            next.tellPosition(claim);
        }
    }

    private static void contend(Draft next, Claim claim, FloorRules rules) {
        Claim talker = next.talker.orElseThrow();
        boolean upgrade = claim.basis() == Basis.UPGRADE;
        int place = upgrade ? 0 : behind(next.queue, other -> !claim.rank().above(other.rank()));
        if (claim.basis() == Basis.TALKING) {
            refuse(next, claim, Codes.DENY_ANOTHER_HAS_PERMISSION);
        } else if (rules.audioCutIn()) {
            cutIn(next, claim, talker);
        } else if (upgrade || (place == 0 && claim.rank().above(talker.rank()))) {
            preempt(next, claim);
        } else if (!claim.queueing()) {
            next.deny(claim, Codes.DENY_ANOTHER_HAS_PERMISSION);
        } else if (next.queue.size() >= rules.queueDepth()) {
            next.deny(claim, Codes.DENY_QUEUE_FULL);
        } else {
            next.queue.add(place, claim);
            next.tellPosition(claim);
        }
    }

    /** No grace period and no queue. But an ordinary request does not cut off someone in an emergency. */
    private static void cutIn(Draft next, Claim claim, Claim talker) {
        if (talker.rank().urgency().compareTo(claim.rank().urgency()) > 0) {
            next.deny(claim, Codes.DENY_ANOTHER_HAS_PERMISSION);
        } else {
            next.add(new FloorAction.Revoke(talker.party(), Codes.REVOKE_PREEMPTED));
            next.grant(claim, claim.basis() != Basis.EXPLICIT);
        }
    }

    /** 6.3.4.4.7. An earlier pre-emptor that cannot be queued has lost its turn. */
    private static void preempt(Draft next, Claim claim) {
        next.remove(other -> !other.queueing()).forEach(other -> next.deny(other, Codes.DENY_ANOTHER_HAS_PERMISSION));
        next.queue.add(0, claim);
        if (next.phase == Phase.TAKEN) {
            next.revoke(Codes.REVOKE_PREEMPTED);
        }
        next.tellPosition(claim);
    }

    /** Someone who already talks must be revoked; Floor Deny would not stop them. */
    private static void refuse(Draft next, Claim claim, int denial) {
        if (claim.basis() == Basis.TALKING) {
            next.add(new FloorAction.Revoke(claim.party(), Codes.REVOKE_PREEMPTED));
        } else {
            next.deny(claim, denial);
        }
    }

    /** The place after the last entry that goes first. */
    private static int behind(List<Claim> queue, Predicate<Claim> goesFirst) {
        int place = queue.size();
        while (place > 0 && !goesFirst.test(queue.get(place - 1))) {
            place--;
        }
        return place;
    }
}
