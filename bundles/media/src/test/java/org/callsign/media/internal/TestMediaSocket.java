package org.callsign.media.internal;

import java.net.InetSocketAddress;
import java.util.Optional;

/** A test client's socket. */
interface TestMediaSocket {
    InetSocketAddress address();

    void send(byte[] datagram, InetSocketAddress to);

    /** The next datagram. On real sockets it waits for one, and fails if none comes. */
    Optional<byte[]> next();
}
