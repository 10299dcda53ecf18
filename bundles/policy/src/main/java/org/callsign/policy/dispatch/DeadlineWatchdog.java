package org.callsign.policy.dispatch;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * Tracks the running policy calls. Normally the loop interrupts a late one. But a policy that reads a view waits for
 * the loop, so another thread must interrupt it when the loop is stuck. Thread-safe.
 */
public final class DeadlineWatchdog {
    private final LongSupplier nanos;
    private final Map<Call, Long> running = new ConcurrentHashMap<>();

    /** A call of a policy, on its own thread. */
    interface Call {
        /** Counts it as failed and interrupts it, unless it has answered. */
        void timeOut();
    }

    DeadlineWatchdog(LongSupplier nanos) {
        this.nanos = nanos;
    }

    /** Interrupts each call that is past its deadline. */
    public void sweep() {
        long now = nanos.getAsLong();
        running.forEach((call, due) -> {
            if (now - due >= 0) {
                call.timeOut();
            }
        });
    }

    void started(Call call, long dueNanos) {
        running.put(call, dueNanos);
    }

    void ended(Call call) {
        running.remove(call);
    }

    boolean isRunning(Call call) {
        return running.containsKey(call);
    }
}
