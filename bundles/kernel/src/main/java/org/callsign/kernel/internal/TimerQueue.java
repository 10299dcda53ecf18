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
    private static final Duration LONGEST = Duration.ofSeconds(1L << 32);

    private final NavigableSet<Alarm> alarms = new TreeSet<>();
    private final LoopClocks time;
    private long sequence;

    TimerQueue(LoopClocks time) {
        this.time = time;
    }

    Timer set(Object owner, Duration delay, Runnable step) {
        long nanos = delay.isNegative() ? 0 : (delay.compareTo(LONGEST) < 0 ? delay : LONGEST).toNanos();
        Alarm alarm = new Alarm(time.elapsedNanos() + nanos, sequence++, owner, step);
        alarms.add(alarm);
        return () -> alarms.remove(alarm);
    }

    void cancelAll(Object owner) {
        alarms.removeIf(alarm -> alarm.owner().equals(owner));
    }

    /** Takes the next step whose time has come. */
    @Nullable
    Runnable poll() {
        return nanosToNext() > 0 ? null : requireNonNull(alarms.pollFirst()).step();
    }

    long nanosToNext() {
        return alarms.isEmpty() ? Long.MAX_VALUE : alarms.first().due() - time.elapsedNanos();
    }

    int size() {
        return alarms.size();
    }

    private record Alarm(long due, long sequence, Object owner, Runnable step) implements Comparable<Alarm> {
        @Override
        public int compareTo(Alarm other) {
            return due == other.due ? Long.compare(sequence, other.sequence) : Long.compare(due, other.due);
        }
    }
}
