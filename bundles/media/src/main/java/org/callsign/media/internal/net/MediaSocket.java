package org.callsign.media.internal.net;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** A bound UDP socket. Once handed to a worker, it is used on that worker alone. */
public interface MediaSocket {
    /** Takes datagrams. */
    @FunctionalInterface
    interface Receiver {
        /** The datagram runs from 0 to the buffer's limit. It may be changed, but not kept. */
        void receive(ByteBuffer datagram, InetSocketAddress source);
    }

    /** Starts to deliver, beginning with what has arrived since the socket was bound. */
    void listen(MediaWorker worker, Receiver receiver);

    /** Delivers now what is waiting. Called while another socket's datagram is being handled. */
    void drain();

    /** Throws away what has arrived. Comes before {@link #listen}. */
    void discard();

    /** Sends from 0 to the buffer's limit, without waiting. False if the datagram could not be sent. */
    boolean send(ByteBuffer datagram, InetSocketAddress destination);

    void close();
}
