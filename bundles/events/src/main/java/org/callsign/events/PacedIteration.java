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
    /** How long a dialog between servers is left in peace before a patrol tests it. */
    static final Duration QUIET = Duration.ofSeconds(30);

    private static final Duration STRIDE = Duration.ofMillis(20);
    private static final Duration PATROL_STRIDE = Duration.ofSeconds(10);
    private static final int PATROL_STRIDES = 60;

    private final Loop loop;
    private final EventFramework events;
    private final Supplier<Collection<T>> all;
    private final Consumer<T> visit;
    private Deque<T> ahead = new ArrayDeque<>();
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
        ahead = new ArrayDeque<>(all.get());
        stride((int) (perSecond * STRIDE.toMillis() / 1000));
    }

    private void stride(int count) {
        int now = events.isBusy() ? 1 : count;
        if (ahead.size() > now) {
            timer = loop.after(STRIDE, () -> stride(count));
        }
        visit(now);
    }

    /** Visits everything over and over, each thing at least every ten minutes. */
    void patrol() {
        timer = loop.after(PATROL_STRIDE, () -> {
            patrol();
            if (ahead.isEmpty()) {
                ahead = new ArrayDeque<>(all.get());
            }
            visit(all.get().size() / PATROL_STRIDES + 4);
        });
    }

    private void visit(int count) {
        for (int i = 0; i < count && !ahead.isEmpty(); i++) {
            visit.accept(ahead.remove());
        }
    }
}
