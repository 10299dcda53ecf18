package org.callsign.sip.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.sip.Timeouts;

/**
 * Keeps a node silent while another may have taken over. A lease that has lapsed is often renewed after all, as after a
 * pause, so messages are held in order and sent then. Used on the loop.
 */
final class LeaseFence {
    /** New requests are not taken in meanwhile, so this is far more than timers and earlier requests produce. */
    private static final int MOST_HELD = 100_000;

    private static final Duration POLL = Duration.ofMillis(20);
    private static final Fault DROPPED =
            new Fault("lease", "messages_dropped", "the lease had lapsed for too long, so messages were dropped");

    private final Loop loop;
    private final Deque<HeldMessage> held = new ArrayDeque<>();

    private record HeldMessage(Runnable send, long uselessFrom) {}

    LeaseFence(Loop loop) {
        this.loop = loop;
    }

    void pass(Runnable send) {
        if (held.isEmpty() && loop.inCharge()) {
            send.run();
        } else if (held.size() >= MOST_HELD) {
            loop.faults().refused(DROPPED);
        } else {
            held.add(new HeldMessage(send, loop.elapsedNanos() + Timeouts.TRANSACTION.toNanos()));
            if (held.size() == 1) {
                loop.after(POLL, this::release);
            }
        }
    }

    private void release() {
        try {
            while (!held.isEmpty()) {
                if (held.element().uselessFrom() <= loop.elapsedNanos()) {
                    held.remove();
                    loop.faults().refused(DROPPED);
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
}
