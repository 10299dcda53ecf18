package org.callsign.client;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.callsign.api.Uri;
import org.callsign.sip.SipMessage;
import org.osgi.annotation.versioning.ConsumerType;

/** Sees what a {@link ClientEndpoint} sends and receives. */
@ConsumerType
public interface TrafficListener {
    /** As the client sees it. */
    enum Direction {
        SENT,
        RECEIVED
    }

    /**
     * An RTP or floor control packet.
     *
     * @param bytes read-only, and the listener's own
     */
    record Datagram(boolean floorControl, InetSocketAddress from, InetSocketAddress to, ByteBuffer bytes) {}

    /**
     * A SIP message. Retransmissions, and the ACK for a failure, stay within the transaction layer. A 408 or 503 may
     * stand for no answer at all.
     *
     * @param client its public identity
     */
    void sip(Uri client, Direction direction, SipMessage message);

    default void media(Uri client, Direction direction, Datagram datagram) {}
}
