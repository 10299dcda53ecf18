package org.callsign.sip.net;

import java.time.Duration;
import org.callsign.sip.SipTimers;

/**
 * The limits on SIP messages and connections.
 *
 * @param rate requests a second from one source that is not a core or a peer
 * @param connections the most connections from all clients together
 * @param timeout how long a connection may take to make a successful request, to finish a message or to read one
 */
public record TransportLimits(int rate, int connections, Duration timeout) {
    public static final TransportLimits DEFAULT = new TransportLimits(500, 10_000, SipTimers.TRANSACTION);

    public static final int HEADERS = 200;
    public static final int HEAD_BYTES = 32 * 1024;

    /** For the headers that a registration or a dialog keeps as long as it lasts. */
    public static final int KEPT_HEADER_BYTES = 8 * 1024;

    public static final int MAX_DATAGRAM_BYTES = 65_000;
    public static final int CLIENT_MESSAGE_BYTES = 64 * 1024;

    /** Room for the roster of the largest group. */
    public static final int SERVER_MESSAGE_BYTES = 4 * 1024 * 1024;

    /** Connections from one source on which no request has succeeded yet. */
    static final int UNCONFIRMED_CONNECTIONS = 256;

    /** The bytes of partly received messages, over all clients' connections. */
    static final int UNFINISHED_BYTES = 16 * 1024 * 1024;

    /** The bytes that wait to be sent, over all clients' connections. */
    static final int ALL_CLIENTS_UNSENT_BYTES = 32 * 1024 * 1024;

    static final int CLIENT_UNSENT_BYTES = 256 * 1024;
    static final int SERVER_UNSENT_BYTES = 16 * 1024 * 1024;
}
