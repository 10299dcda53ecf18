package org.callsign.kernel.internal;

import java.time.Instant;

/** The two clocks: one for dates, and one for delays that setting the date does not disturb. */
public interface LoopClocks {
    LoopClocks SYSTEM = new LoopClocks() {
        private final long origin = System.nanoTime();

        @Override
        public Instant now() {
            return Instant.now();
        }

        @Override
        public long elapsedNanos() {
            return System.nanoTime() - origin;
        }
    };

    Instant now();

    /** Never negative, and never less than before. */
    long elapsedNanos();
}
