package org.callsign.sip.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipTimers;

/**
 * Stops a node from sending while another node may have taken over. A lapsed lease is often renewed, for example after
 * a pause, so messages are held in order and sent on renewal. Used on the loop.
 */
final class LeaseFence {
    /** Far more messages than the timers and the unanswered requests can produce. */
    private static final int MAX_HELD = 100_000;

    private static final Duration POLL = Duration.ofMillis(20);
    private static final Fault DROPPED =
            new Fault("lease", "messages_dropped", "the lease had lapsed for too long, so messages were dropped");

    private final Loop loop;
    private final Deque<HeldMessage> held = new ArrayDeque<>();

    private record HeldMessage(Runnable send, Runnable dropped, long expiresAt) {}

    LeaseFence(Loop loop) {
        this.loop = loop;
    }

    /** Runs either {@code send} or {@code dropped}, now or later. */
    void pass(Runnable send, Runnable dropped) {
        if (held.isEmpty() && loop.inCharge()) {
            send.run();
        } else if (held.size() >= MAX_HELD) {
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
                if (held.element().expiresAt() <= loop.elapsedNanos()) {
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
