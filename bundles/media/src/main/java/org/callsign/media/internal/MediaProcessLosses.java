package org.callsign.media.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;

/** The recent losses of the media process. */
final class MediaProcessLosses {
    /** After this many losses, the process is assumed unable to run on this machine. */
    static final int MOST = 3;

    static final Duration COUNTED_FOR = Duration.ofMinutes(10);

    private final LongSupplier elapsedNanos;
    private final Deque<Long> times = new ArrayDeque<>();

    MediaProcessLosses(LongSupplier elapsedNanos) {
        this.elapsedNanos = elapsedNanos;
    }

    void add() {
        times.add(elapsedNanos.getAsLong());
    }

    boolean tooMany() {
        long now = elapsedNanos.getAsLong();
        times.removeIf(time -> now - time >= COUNTED_FOR.toNanos());
        return times.size() >= MOST;
    }
}
