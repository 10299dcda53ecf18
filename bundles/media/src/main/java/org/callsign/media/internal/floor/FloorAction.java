package org.callsign.media.internal.floor;

import org.callsign.media.packet.QueueInfo;

/** What the general machine wants done, in order. */
public sealed interface FloorAction {
    /** Floor Granted. */
    record Grant(Claim claim) implements FloorAction {}

    /** Floor Taken to all but the talker's leg. */
    record AnnounceTaken(Claim claim) implements FloorAction {}

    /** Floor Idle to all. */
    record AnnounceIdle() implements FloorAction {}

    /** Floor Idle or Floor Taken, whichever is true, to one participant. */
    record Remind(Party party) implements FloorAction {}

    /** Floor Deny. */
    record Deny(Party party, int cause) implements FloorAction {}

    /** Floor Revoke. */
    record Revoke(Party party, int cause) implements FloorAction {}

    /** Floor Queue Position Info. */
    record Position(Party party, QueueInfo info) implements FloorAction {}

    /** Queued Floor Requests: this participant's request was cancelled. */
    record NotifyCancelled(Party party) implements FloorAction {}

    /** Queued Floor Requests: the result, to whoever asked. */
    record CancelResult(Party party, int result) implements FloorAction {}

    /** Starts or restarts a timer. */
    record Start(FloorTimer timer) implements FloorAction {}

    /** Stops a timer, if it runs. */
    record Stop(FloorTimer timer) implements FloorAction {}

    /** Tells call control that T4 expired. */
    record ReportInactivity() implements FloorAction {}
}
