package org.callsign.scenarios;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import org.callsign.kernel.internal.LoopClocks;

/** A virtual clock, and everything that happens on it. The same seed gives the same history. */
public final class Simulation implements LoopClocks {
    private static final Instant DAWN = Instant.parse("2030-01-01T00:00:00Z");

    public final Random random;
    public final SimulatedNetwork network = new SimulatedNetwork(this);
    /** How far someone has set the date from the true one. */
    public Duration dateCorrection = Duration.ZERO;

    final List<SimulatedServer> servers = new ArrayList<>();
    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::due).thenComparingLong(Event::order));
    private long nanos;
    private long order;

    private record Event(long due, long order, Runnable action) {}

    public Simulation(long seed) {
        random = new Random(seed);
    }

    @Override
    public Instant now() {
        return DAWN.plusNanos(nanos).plus(dateCorrection);
    }

    @Override
    public long elapsedNanos() {
        return nanos;
    }

    public void after(Duration delay, Runnable action) {
        events.add(new Event(nanos + delay.toNanos(), order++, action));
    }

    /** Long enough for anything that needs no timer, and too short for a retransmission. */
    public void settle() {
        pass(Duration.ofMillis(100));
    }

    public void pass(Duration time) {
        long end = nanos + time.toNanos();
        while (true) {
            long wait = Long.MAX_VALUE;
            for (SimulatedServer server : servers) {
                wait = Math.min(wait, server.runReady());
            }
            LoggedErrors.rethrow();
            if (!events.isEmpty()) {
                wait = Math.min(wait, events.peek().due() - nanos);
            }
            if (wait > end - nanos) {
                nanos = end;
                return;
            }
            nanos += Math.max(wait, 0);
            if (!events.isEmpty() && events.peek().due() <= nanos) {
                events.remove().action().run();
            }
        }
    }
}
