package org.callsign.media.internal.plane;

import java.util.concurrent.atomic.LongAdder;

/** Counts datagrams. Any thread. */
public final class DatagramCounters {
    private final LongAdder relayed = new LongAdder();
    private final LongAdder dropped = new LongAdder();

    /** The sums so far. */
    public record Counts(long relayed, long dropped) {}

    Counts counts() {
        return new Counts(relayed.sum(), dropped.sum());
    }

    void passedOn(boolean sent) {
        (sent ? relayed : dropped).increment();
    }

    void drop() {
        dropped.increment();
    }
}
