package org.callsign.media.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import org.callsign.media.internal.plane.MediaPlane;

/**
 * The port slots that no leg has. The one that has been free longest is used first, so that late packets of one call do
 * not reach the next. The plane binds the next few in advance. If none of those is ready, a slot is given out while the
 * plane is still binding it, because the loop must not wait.
 */
final class SparePortSlots {
    /** A slot that has been bound for longer may hold stray packets, to which its leg would latch. */
    private static final long MAX_UNREAD_NANOS = Duration.ofSeconds(1).toNanos();
    /** Another server may share the range, so no more than one slot in so many is bound ahead. */
    private static final int SHARE_AHEAD = 8;

    private final MediaPlane plane;
    private final LongSupplier nanoTime;
    private final IntConsumer onLoss;
    private final int batch;
    private final Map<Integer, BindRequest> requested = new LinkedHashMap<>();
    private final Set<Integer> unbound = new LinkedHashSet<>();

    /** Slots that one of our legs had last. The plane may still be closing them, so they may look occupied. */
    private final BitSet released = new BitSet();

    private record BindRequest(MediaPlane.Binding binding, long when) {
        boolean isBound(int slot) {
            return binding.result()
                    .filter(known -> known.slots().contains(slot))
                    .isPresent();
        }
    }

    /** @param onLoss is told, on any thread, of a slot that was given out and then could not be bound */
    SparePortSlots(MediaPlane plane, int from, int to, LongSupplier nanoTime, IntConsumer onLoss) {
        this.onLoss = onLoss;
        this.plane = plane;
        this.nanoTime = nanoTime;
        batch = Math.min(plane.bindsAhead(), (to - from) / SHARE_AHEAD) / 2;
        for (int slot = from; slot < to; slot++) {
            unbound.add(slot);
        }
    }

    /** Waits until the first slots are bound, passing over those that are occupied. Not on the loop. */
    void prepare() {
        for (int untried = unbound.size(); batch > 0 && untried > 0 && requested.size() <= batch; untried -= batch) {
            bindAhead();
            plane.counts(); // answered after the bindings
            for (int slot : List.copyOf(requested.keySet())) {
                if (!requireNonNull(requested.get(slot)).isBound(slot)) {
                    requested.remove(slot);
                    putBack(slot, false);
                }
            }
        }
    }

    private void bindAhead() {
        while (batch > 0 && requested.size() <= batch && !unbound.isEmpty()) {
            List<Integer> slots = unbound.stream().limit(batch).toList();
            BindRequest now = new BindRequest(plane.bind(slots), nanoTime.getAsLong());
            for (int slot : slots) {
                unbound.remove(slot);
                requested.put(slot, now);
            }
        }
    }

    /** The first slot that can be bound. Those that cannot go to the back. */
    Optional<Integer> any() throws IOException {
        for (int untried = requested.size() + unbound.size(); untried > 0; untried--) {
            bindAhead();
            int slot = next();
            if (take(slot)) {
                return Optional.of(slot);
            }
        }
        // The rest may all have been occupied, while these were passed over only because their result had not come.
        Optional<Integer> last = requested.keySet().stream().findFirst();
        return last.isPresent() && take(last.get()) ? last : Optional.empty();
    }

    /** Takes this slot, if it is here and can be bound. If binding it failed earlier, it is tried again. */
    boolean take(int slot) throws IOException {
        BindRequest earlier = requested.get(slot);
        if (earlier == null) {
            return unbound.remove(slot) && acquire(slot, false);
        }
        boolean pending = earlier.binding().result().isEmpty();
        boolean bound = earlier.isBound(slot);
        if (bound && nanoTime.getAsLong() - earlier.when() > MAX_UNREAD_NANOS) {
            plane.discard(List.copyOf(requested.keySet()));
            long now = nanoTime.getAsLong();
            requested.replaceAll((each, old) -> new BindRequest(old.binding(), now));
        }
        requested.remove(slot);
        released.clear(slot);
        return bound || acquire(slot, pending);
    }

    /** @param held false if the slot's ports turned out to be another program's */
    void putBack(int slot, boolean held) {
        unbound.add(slot);
        released.set(slot, held);
    }

    /** Prefers a slot whose bind result has come, then an unbound one, which can be probed, then one still pending. */
    private int next() {
        boolean fromRequested = unbound.isEmpty()
                || (!requested.isEmpty()
                        && requested
                                .values()
                                .iterator()
                                .next()
                                .binding()
                                .result()
                                .isPresent());
        return (fromRequested ? requested.keySet() : unbound).iterator().next();
    }

    private boolean acquire(int slot, boolean pending) throws IOException {
        boolean taken = false;
        try {
            taken = (pending || released.get(slot) || plane.probeFree(slot))
                    && plane.acquire(slot, pending, () -> onLoss.accept(slot));
            return taken;
        } finally {
            if (!taken) {
                unbound.add(slot);
            }
        }
    }
}
