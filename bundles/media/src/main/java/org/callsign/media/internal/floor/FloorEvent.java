package org.callsign.media.internal.floor;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;

/** What happens to a floor. */
public sealed interface FloorEvent {
    /** The call is set up; for a temporary group, every constituent has answered. */
    record Started() implements FloorEvent {}

    /**
     * Someone wants the floor.
     *
     * @param mayTalk false for a receive-only member, or a listener in a broadcast call
     * @param alone nobody else is in the call
     */
    record Requested(FloorRequestEntry request, boolean mayTalk, boolean alone) implements FloorEvent {}

    /** A Floor Release, which also withdraws a queued request. */
    record Released(FloorParty party) implements FloorEvent {}

    /** A Floor Queue Position Request. */
    record PositionAsked(FloorParty party) implements FloorEvent {}

    /** A leg has left, with every participant on it. */
    record Left(int leg) implements FloorEvent {}

    /** The talker's first RTP packet since the grant or the revocation. */
    record MediaReceived() implements FloorEvent {}

    /** A timer that was running has expired. */
    record Expired(FloorTimer timer) implements FloorEvent {}

    /** Requests made up to this time have waited too long. */
    record QueueTimeout(long since) implements FloorEvent {}

    /**
     * An authorised participant cancels queued requests.
     *
     * @param users none for everybody's
     */
    record Cancelled(FloorParty by, Optional<Set<UserId>> users) implements FloorEvent {}

    /** The call's emergency or imminent peril has been cancelled, down to this. */
    record UrgencyLowered(Urgency urgency) implements FloorEvent {}
}
