package org.callsign.sip.net;

import java.time.Duration;
import org.callsign.sip.SipTimers;

/**
 * How much the ports take.
 *
 * @param rate requests a second from one source that is no core or peer
 * @param connections those from clients, in all
 * @param patience how long a connection may take to prove itself, to finish a message or to read one
 */
public record TransportLimits(int rate, int connections, Duration patience) {
    public static final TransportLimits DEFAULT = new TransportLimits(500, 10_000, SipTimers.TRANSACTION);

    public static final int HEADERS = 200;
    public static final int HEAD_BYTES = 32 * 1024;

    /** For the headers that a registration or a dialog keeps as long as it lasts. */
    public static final int KEPT_HEADER_BYTES = 8 * 1024;

    public static final int LARGEST_DATAGRAM = 65_000;
    public static final int CLIENT_MESSAGE_BYTES = 64 * 1024;

    /** Room for the roster of the largest group. */
    public static final int SERVER_MESSAGE_BYTES = 4 * 1024 * 1024;

    /** Connections from one source on which no request has succeeded yet. */
    static final int UNPROVEN_CONNECTIONS = 256;

    /** The beginnings of messages, over all clients' connections. */
    static final int UNFINISHED_BYTES = 16 * 1024 * 1024;

    /** What has been written and not read, over all clients' connections. */
    static final int ALL_CLIENTS_UNSENT_BYTES = 32 * 1024 * 1024;

    static final int CLIENT_UNSENT_BYTES = 256 * 1024;
    static final int SERVER_UNSENT_BYTES = 16 * 1024 * 1024;
}
