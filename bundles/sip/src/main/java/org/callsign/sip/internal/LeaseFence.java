package org.callsign.sip.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipTimers;

/**
 * Keeps a node silent while another may have taken over. A lease that has lapsed is often renewed after all, as after a
 * pause, so messages are held in order and sent then. Used on the loop.
 */
final class LeaseFence {
    /** Far more than timers and the requests that may await an answer produce. */
    private static final int MOST_HELD = 100_000;

    private static final Duration POLL = Duration.ofMillis(20);
    private static final Fault DROPPED =
            new Fault("lease", "messages_dropped", "the lease had lapsed for too long, so messages were dropped");

    private final Loop loop;
    private final Deque<HeldMessage> held = new ArrayDeque<>();

    private record HeldMessage(Runnable send, Runnable dropped, long uselessFrom) {}

    LeaseFence(Loop loop) {
        this.loop = loop;
    }

    /** Runs one of the two, now or later. */
    void pass(Runnable send, Runnable dropped) {
        if (held.isEmpty() && loop.inCharge()) {
            send.run();
        } else if (held.size() >= MOST_HELD) {
            drop(dropped);
        } else {
            held.add(new HeldMessage(send, dropped, loop.elapsedNanos() + SipTimers.TRANSACTION.toNanos()));
            if (held.size() == 1) {
                loop.after(POLL, this::release);
            }
        }
    }

    private void release() {
        try {
            while (!held.isEmpty()) {
                if (held.element().uselessFrom() <= loop.elapsedNanos()) {
                    drop(held.remove().dropped());
                } else if (loop.inCharge()) {
                    held.remove().send().run();
                } else {
                    return;
                }
            }
        } finally {
            if (!held.isEmpty()) {
                loop.after(POLL, this::release);
            }
        }
    }

    private void drop(Runnable dropped) {
        loop.faults().refused(DROPPED);
        dropped.run();
    }
}
