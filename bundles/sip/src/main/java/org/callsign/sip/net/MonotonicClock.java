package org.callsign.sip.net;

import java.time.Instant;
import java.time.InstantSource;
import java.util.function.LongSupplier;

/** A clock for intervals, which setting the time of day does not move. It starts at the epoch. Any thread. */
public final class MonotonicClock implements InstantSource {
    public static final InstantSource SYSTEM = new MonotonicClock(System::nanoTime);

    private final LongSupplier nanos;
    private final long start;

    public MonotonicClock(LongSupplier nanos) {
        this.nanos = nanos;
        start = nanos.getAsLong();
    }

    @Override
    public Instant instant() {
        return Instant.EPOCH.plusNanos(nanos.getAsLong() - start);
    }
}
