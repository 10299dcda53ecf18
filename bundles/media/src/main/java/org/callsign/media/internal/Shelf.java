package org.callsign.media.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.callsign.media.internal.plane.Plane;

/**
 * Slots that no leg has. The one that has rested longest goes first, so that the stragglers of one call do not reach
 * the next. The plane binds the next few beforehand, so that the loop seldom waits for it.
 */
final class Shelf {
    /** A slot that has been bound for longer may hold stray packets, to which its leg would latch. */
    private static final long FRESH = Duration.ofSeconds(1).toNanos();
    /** Another server may share the range, so no more than one slot in so many is bound ahead. */
    private static final int SHARE_AHEAD = 8;

    private final Plane plane;
    private final LongSupplier nanoTime;
    private final int batch;
    private final Map<Integer, Asked> asked = new LinkedHashMap<>();
    private final Set<Integer> unbound = new LinkedHashSet<>();

    private record Asked(Plane.Binding binding, long when) {}

    Shelf(Plane plane, int from, int to, LongSupplier nanoTime) {
        this.plane = plane;
        this.nanoTime = nanoTime;
        batch = Math.min(plane.bindsAhead(), (to - from) / SHARE_AHEAD) / 2;
        for (int slot = from; slot < to; slot++) {
            unbound.add(slot);
        }
    }

    /** The first slot that can be bound. Those that cannot go to the back. */
    Optional<Integer> any() throws IOException {
        for (int untried = asked.size() + unbound.size(); untried > 0; untried--) {
            while (batch > 0 && asked.size() <= batch && !unbound.isEmpty()) {
                ask(unbound.stream().limit(batch).toList(), false);
            }
            int slot = (asked.isEmpty() ? unbound : asked.keySet()).iterator().next();
            if (take(slot)) {
                return Optional.of(slot);
            }
        }
        return Optional.empty();
    }

    /** Takes this slot, if it is here and can be bound. */
    boolean take(int slot) throws IOException {
        Asked earlier = asked.get(slot);
        if (unbound.contains(slot)) {
            ask(List.of(slot), false);
        } else if (earlier != null && isStale(earlier)) {
            ask(List.copyOf(asked.keySet()), true);
        }
        Asked latest = asked.remove(slot);
        if (latest == null) {
            return false;
        }
        Plane.Bound bound = latest.binding().await();
        if (bound.slots().contains(slot)) {
            return true;
        }
        putBack(slot);
        if (bound.failure().isPresent()) {
            throw new IOException(bound.failure().get());
        }
        return false;
    }

    void putBack(int slot) {
        unbound.add(slot);
    }

    /** A failure is not taken on trust either: its cause may have passed. */
    private boolean isStale(Asked earlier) {
        return nanoTime.getAsLong() - earlier.when() > FRESH
                || earlier.binding().await().failure().isPresent();
    }

    private void ask(List<Integer> slots, boolean again) {
        Asked now = new Asked(plane.bind(slots, again), nanoTime.getAsLong());
        for (int slot : slots) {
            unbound.remove(slot);
            asked.put(slot, now);
        }
    }
}
