package org.callsign.media.packet;

import java.util.Arrays;
import java.util.Optional;

/** The floor control messages (TS 24.380 8.2.2). */
public enum FloorMessageType {
    REQUEST(0, false),
    GRANTED(1, true),
    TAKEN(2, true),
    DENY(3, true),
    RELEASE(4, true),
    IDLE(5, true),
    REVOKE(6, false),
    QUEUE_POSITION_REQUEST(8, false),
    QUEUE_POSITION_INFO(9, true),
    ACK(10, false),
    MEDIA_FLOW_CONTROL(11, true),
    QUEUED_REQUESTS(14, true),
    RELEASE_MULTI_TALKER(15, false);

    private final int subtype;
    private final boolean acknowledgeable;

    FloorMessageType(int subtype, boolean acknowledgeable) {
        this.subtype = subtype;
        this.acknowledgeable = acknowledgeable;
    }

    /** The subtype without the acknowledgement bit. */
    public int subtype() {
        return subtype;
    }

    /** Whether the sender may ask for a Floor Ack. */
    public boolean acknowledgeable() {
        return acknowledgeable;
    }

    static Optional<FloorMessageType> of(int subtype) {
        return Arrays.stream(values()).filter(type -> type.subtype == subtype).findFirst();
    }
}
