package org.callsign.events;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;

/** Visits many things a few at a time, so that neither the loop nor the network sees a burst. */
final class PacedIteration<T> {
    /** How long a dialog between servers must be idle before it is probed. */
    static final Duration IDLE_BEFORE_PROBE = Duration.ofSeconds(30);

    private static final Duration BATCH_INTERVAL = Duration.ofMillis(20);
    private static final Duration PROBE_INTERVAL = Duration.ofSeconds(10);
    private static final int PROBE_BATCHES = 60;

    private final Loop loop;
    private final EventFramework events;
    private final Supplier<Collection<T>> all;
    private final Consumer<T> visit;
    private Deque<T> remaining = new ArrayDeque<>();
    private Timer timer = Timer.NONE;

    /** @param visit may be given something that has gone since the round began */
    PacedIteration(EventFramework events, Supplier<Collection<T>> all, Consumer<T> visit) {
        loop = events.loop();
        this.events = events;
        this.all = all;
        this.visit = visit;
    }

    /** Visits everything once, at this rate unless the server is busy. Starts over if a round is under way. */
    void round(int perSecond) {
        timer.cancel();
        remaining = new ArrayDeque<>(all.get());
        visitBatch((int) (perSecond * BATCH_INTERVAL.toMillis() / 1000));
    }

    private void visitBatch(int count) {
        int now = events.isBusy() ? 1 : count;
        if (remaining.size() > now) {
            timer = loop.after(BATCH_INTERVAL, () -> visitBatch(count));
        }
        visit(now);
    }

    /** Visits everything over and over, each thing at least every ten minutes. */
    void probePeriodically() {
        timer = loop.after(PROBE_INTERVAL, () -> {
            probePeriodically();
            if (remaining.isEmpty()) {
                remaining = new ArrayDeque<>(all.get());
            }
            visit(all.get().size() / PROBE_BATCHES + 4);
        });
    }

    private void visit(int count) {
        for (int i = 0; i < count && !remaining.isEmpty(); i++) {
            visit.accept(remaining.remove());
        }
    }
}
