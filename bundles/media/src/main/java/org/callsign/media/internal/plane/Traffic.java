package org.callsign.media.internal.plane;

import java.util.concurrent.atomic.LongAdder;

/** Counts datagrams. Any thread. */
public final class Traffic {
    private final LongAdder relayed = new LongAdder();
    private final LongAdder dropped = new LongAdder();

    public long relayed() {
        return relayed.sum();
    }

    public long dropped() {
        return dropped.sum();
    }

    void passedOn(boolean sent) {
        (sent ? relayed : dropped).increment();
    }

    void drop() {
        dropped.increment();
    }
}
