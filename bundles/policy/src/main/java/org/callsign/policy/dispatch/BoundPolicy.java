package org.callsign.policy.dispatch;

import java.util.concurrent.Executor;

/** A policy in force, with its bulkhead. An instance lasts as long as its policy, so it compares by identity. */
final class BoundPolicy {
    private static final int THREADS = 16;

    private final PolicyInstance policy;
    private final Bulkhead bulkhead;

    BoundPolicy(PolicyInstance policy, Executor threads) {
        this.policy = policy;
        // The deadline bounds the queue: a question that is late is withdrawn.
        bulkhead = new Bulkhead(threads, THREADS, Integer.MAX_VALUE);
    }

    PolicyInstance policy() {
        return policy;
    }

    /** Whether over half of its threads are free. Re-evaluation leaves the other half to live questions. */
    boolean hasRoom() {
        return bulkhead.load() < THREADS / 2;
    }

    Bulkhead bulkhead() {
        return bulkhead;
    }
}
