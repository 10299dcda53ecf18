package org.callsign.media.internal.net;

import java.util.concurrent.Executor;
import org.callsign.kernel.Timer;

/** The one thread that owns a call's media state. All but {@link #execute} are called on it. */
public interface MediaWorker extends Executor {
    /** Queues a task, which runs before any packet that arrives later. */
    @Override
    void execute(Runnable task);

    /** Nanoseconds on a clock that never goes back. */
    long now();

    Timer after(long nanos, Runnable task);

    /** Runs a task once the sockets that this worker has closed have given up their ports. */
    void whenClosed(Runnable task);
}
