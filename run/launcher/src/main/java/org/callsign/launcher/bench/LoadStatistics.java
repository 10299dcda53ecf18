package org.callsign.launcher.bench;

import java.util.Locale;
import org.HdrHistogram.Histogram;

/** The outcomes and latencies of one run of load. */
public final class LoadStatistics {
    private final Histogram latencies = new Histogram(3);
    private final long started = System.nanoTime();
    private long ended = started;
    private long begun;
    private long completed;
    private long refused;
    private long skipped;
    private Runnable onEnd = () -> {};

    /**
     * One operation. Its latency counts from when it was due, so a stall shows in the latency and does not reduce the
     * load.
     */
    public final class Attempt {
        private final long due;

        private Attempt(long due) {
            this.due = due;
        }

        /** The moment that the latency is measured to. */
        void arrived() {
            latencies.recordValue(Math.max(System.nanoTime() - due, 0));
        }

        void completed() {
            completed++;
            end();
        }

        /** Turned away with 503. */
        void refused() {
            refused++;
            end();
        }

        /** Never sent, because every user was waiting for an answer. */
        void skipped() {
            skipped++;
            end();
        }

        private void end() {
            ended = System.nanoTime();
            onEnd.run();
        }
    }

    Attempt attempt(long due) {
        begun++;
        return new Attempt(due);
    }

    void afterEach(Runnable action) {
        onEnd = action;
    }

    long begun() {
        return begun;
    }

    long sent() {
        return begun - skipped;
    }

    public long completed() {
        return completed;
    }

    long refused() {
        return refused;
    }

    public boolean idle() {
        return begun == completed + refused + skipped;
    }

    double perSecond() {
        return completed * 1e9 / Math.max(ended - started, 1);
    }

    double millisAt(double percentile) {
        return latencies.getValueAtPercentile(percentile) / 1e6;
    }

    String refusals() {
        return refused + " of " + sent();
    }

    String latency() {
        return String.format(Locale.ROOT, "p50 %.2f ms, p99 %.2f ms", millisAt(50), millisAt(99));
    }
}
