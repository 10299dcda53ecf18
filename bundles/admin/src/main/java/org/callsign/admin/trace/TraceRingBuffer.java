package org.callsign.admin.trace;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The latest entries, bounded in number and in bytes. One thread adds, without a lock, and any may read. */
final class TraceRingBuffer {
    /** The average size that an entry may have. */
    private static final int AVERAGE_BYTES = 4096;

    private final AtomicReferenceArray<@Nullable TraceEntry> slots;
    private final long[] sizes;
    private long oldest;
    private long next;
    private long totalBytes;

    TraceRingBuffer(int size) {
        slots = new AtomicReferenceArray<>(size);
        sizes = new long[size];
    }

    void add(TraceEntry entry) {
        long added = entry.estimatedBytes();
        while (next > oldest
                && (next - oldest == sizes.length || totalBytes + added > (long) AVERAGE_BYTES * sizes.length)) {
            int slot = (int) (oldest++ % sizes.length);
            totalBytes -= sizes[slot];
            slots.setRelease(slot, null);
        }
        int slot = (int) (next++ % sizes.length);
        sizes[slot] = added;
        totalBytes += added;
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
