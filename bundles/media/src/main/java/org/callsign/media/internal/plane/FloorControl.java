package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.media.internal.floor.FloorRequestEntry;
import org.callsign.media.packet.FloorMessage;

/** Decides who is heard in a call: its own floor control server, a server upstream, or nothing in full duplex. */
interface FloorControl {
    /** The call is set up. */
    default void start() {}

    /** @param request its implicit request, or the talker that it reports */
    default void joined(ConnectedLeg member, Optional<FloorRequestEntry> request) {}

    /** The member is no longer among the call's. */
    default void left(ConnectedLeg member) {}

    /** A request that came by signalling. */
    default void request(ConnectedLeg member, FloorRequestEntry request) {}

    default void message(ConnectedLeg member, FloorMessage message) {}

    /** RTP with a payload. Must not allocate. */
    void media(ConnectedLeg member, ByteBuffer packet);

    /** The call's emergency or imminent peril was cancelled, down to this. */
    default void urgencyLowered(Urgency urgency) {}

    /** Cancels every timer, and returns the talker and the queue for the floor control that takes over. */
    default Handover stop() {
        return new Handover(Optional.empty(), List.of());
    }

    /** Who talks and who waits. */
    record Handover(Optional<FloorRequestEntry> talker, List<FloorRequestEntry> queue) {}
}
