package org.callsign.media.internal.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;

/** Where media's sockets and threads come from: the operating system, or memory in a deterministic test. */
public interface MediaNetwork extends AutoCloseable {
    /**
     * A socket at this address, or none if something else has it. Never blocks.
     *
     * @throws IOException if no socket can be had at all
     */
    Optional<MediaSocket> bind(InetSocketAddress local) throws IOException;

    /** The worker of the call with this number. Any thread. */
    MediaWorker worker(int call);

    /** Stops the workers and closes every socket. */
    @Override
    void close();
}
