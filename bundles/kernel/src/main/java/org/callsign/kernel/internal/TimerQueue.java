package org.callsign.kernel.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.callsign.kernel.Timer;
import org.jspecify.annotations.Nullable;

/** Steps in the order in which they fall due; those due together keep the order in which they were set. */
final class TimerQueue {
    /** An expiry of 2^32 - 1 seconds fits; twice that would overflow. */
    private static final Duration MAX_DELAY = Duration.ofSeconds(1L << 32);

    private final NavigableSet<ScheduledStep> queue = new TreeSet<>();
    private final LoopClocks time;
    private long sequence;

    TimerQueue(LoopClocks time) {
        this.time = time;
    }

    Timer set(Object owner, Duration delay, Runnable step) {
        long nanos = delay.isNegative() ? 0 : (delay.compareTo(MAX_DELAY) < 0 ? delay : MAX_DELAY).toNanos();
        ScheduledStep scheduled = new ScheduledStep(time.elapsedNanos() + nanos, sequence++, owner, step);
        queue.add(scheduled);
        return () -> queue.remove(scheduled);
    }

    void cancelAll(Object owner) {
        queue.removeIf(scheduled -> scheduled.owner().equals(owner));
    }

    /** Takes the next step whose time has come. */
    @Nullable
    Runnable poll() {
        return nanosToNext() > 0 ? null : requireNonNull(queue.pollFirst()).step();
    }

    long nanosToNext() {
        return queue.isEmpty() ? Long.MAX_VALUE : queue.first().due() - time.elapsedNanos();
    }

    int size() {
        return queue.size();
    }

    private record ScheduledStep(long due, long sequence, Object owner, Runnable step)
            implements Comparable<ScheduledStep> {
        @Override
        public int compareTo(ScheduledStep other) {
            return due == other.due ? Long.compare(sequence, other.sequence) : Long.compare(due, other.due);
        }
    }
}
