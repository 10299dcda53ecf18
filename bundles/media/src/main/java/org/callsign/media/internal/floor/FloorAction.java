package org.callsign.media.internal.floor;

import org.callsign.media.packet.QueueInfo;

/** An action that the {@link GeneralFloorMachine} asks for. They are performed in order. */
public sealed interface FloorAction {
    /** Floor Granted. */
    record Grant(FloorRequestEntry request) implements FloorAction {}

    /** Floor Taken to all but the talker's leg. */
    record AnnounceTaken(FloorRequestEntry request) implements FloorAction {}

    /** Floor Idle to all. */
    record AnnounceIdle() implements FloorAction {}

    /** Floor Idle or Floor Taken, whichever is true, to one participant. */
    record SendFloorState(FloorParty party) implements FloorAction {}

    /** Floor Deny. */
    record Deny(FloorParty party, int cause) implements FloorAction {}

    /** Floor Revoke. */
    record Revoke(FloorParty party, int cause) implements FloorAction {}

    /** Floor Queue Position Info. */
    record Position(FloorParty party, QueueInfo info) implements FloorAction {}

    /** Queued Floor Requests: this participant's request was cancelled. */
    record NotifyCancelled(FloorParty party) implements FloorAction {}

    /** Queued Floor Requests: the result, to whoever asked. */
    record CancelResult(FloorParty party, int result) implements FloorAction {}

    /** Starts or restarts a timer. */
    record Start(FloorTimer timer) implements FloorAction {}

    /** Stops a timer, if it runs. */
    record Stop(FloorTimer timer) implements FloorAction {}

    /** Tells call control that T4 expired. */
    record ReportInactivity() implements FloorAction {}
}
