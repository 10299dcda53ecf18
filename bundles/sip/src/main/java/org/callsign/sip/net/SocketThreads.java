package org.callsign.sip.net;

import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that serve the ports. */
public final class SocketThreads {
    private static final Logger LOG = LoggerFactory.getLogger(SocketThreads.class);
    private static final Duration JOIN_TIMEOUT = Duration.ofSeconds(1);

    private SocketThreads() {}

    public static Thread start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Runs one piece of work, whose failure must not end the thread. */
    public static void guarded(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            LOG.error("A SIP message could not be processed", e);
        }
    }

    /** Waits briefly for a thread that has been told to end. */
    public static void await(Thread thread) {
        try {
            thread.join(JOIN_TIMEOUT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
