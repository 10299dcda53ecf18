package org.callsign.policy.door;

import java.util.concurrent.Executor;

/** A policy in force, with its lane. A seat lasts for as long as its policy does, so seats compare by identity. */
final class Seat {
    private static final int THREADS = 16;

    private final Policy policy;
    private final Lane lane;

    Seat(Policy policy, Executor threads) {
        this.policy = policy;
        // The deadline bounds the queue: a question that is late is withdrawn.
        lane = new Lane(threads, THREADS, Integer.MAX_VALUE);
    }

    Policy policy() {
        return policy;
    }

    /** Whether over half of its threads are free. The other half is for live questions alone. */
    boolean hasRoom() {
        return lane.load() < THREADS / 2;
    }

    Lane lane() {
        return lane;
    }
}
