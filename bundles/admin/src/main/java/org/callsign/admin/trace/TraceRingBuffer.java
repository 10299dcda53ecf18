package org.callsign.admin.trace;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The latest entries, bounded in number and in weight. One thread adds, without a lock, and any may read. */
final class TraceRingBuffer {
    /** What an entry may weigh on average. */
    private static final int ALLOWANCE = 4096;

    private final AtomicReferenceArray<@Nullable TraceEntry> slots;
    private final long[] weights;
    private long oldest;
    private long next;
    private long weight;

    TraceRingBuffer(int size) {
        slots = new AtomicReferenceArray<>(size);
        weights = new long[size];
    }

    void add(TraceEntry entry) {
        long added = entry.weight();
        while (next > oldest
                && (next - oldest == weights.length || weight + added > (long) ALLOWANCE * weights.length)) {
            int slot = (int) (oldest++ % weights.length);
            weight -= weights[slot];
            slots.setRelease(slot, null);
        }
        int slot = (int) (next++ % weights.length);
        weights[slot] = added;
        weight += added;
        slots.setRelease(slot, entry);
    }

    /** The entries after one ID and up to another, the oldest first. */
    List<TraceEntry> between(long after, long last) {
        List<TraceEntry> entries = new ArrayList<>();
        for (int slot = 0; slot < slots.length(); slot++) {
            TraceEntry entry = slots.get(slot);
            if (entry != null && entry.id() > after && entry.id() <= last) {
                entries.add(entry);
            }
        }
        entries.sort(Comparator.comparingLong(TraceEntry::id));
        return entries;
    }

    List<TraceEntry> all() {
        return between(0, Long.MAX_VALUE);
    }
}
