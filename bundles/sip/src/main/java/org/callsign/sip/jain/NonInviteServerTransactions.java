package org.callsign.sip.jain;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.callsign.sip.SipTimers;

/**
 * The server transactions of requests other than INVITE (RFC 3261 17.2.2), each of which is no more than its response.
 * The stack's own hold some kilobytes and a timer for 32 s, which cost a quarter of all the work under load. Any thread.
 */
final class NonInviteServerTransactions {
    private static final int BYTES_AN_ENTRY = 128;
    private static final byte[] NONE_YET = {};

    private final Map<UUID, Entry> entries = new LinkedHashMap<>();
    private final LongSupplier nanoTime;
    private volatile long bytes;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Entry(long until, byte[] response) {}

    NonInviteServerTransactions(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** Its sender stops repeating a request at timer F, which began before this. */
    synchronized void begin(UUID key) {
        forget(key);
        entries.put(key, new Entry(nanoTime.getAsLong() + SipTimers.TRANSACTION.toNanos(), NONE_YET));
        bytes += BYTES_AN_ENTRY;
    }

    synchronized void answered(UUID key, byte[] response) {
        entries.computeIfPresent(key, (same, entry) -> {
            bytes += response.length - entry.response().length;
            return new Entry(entry.until(), response);
        });
    }

    /** What to send for a repeat of a known request. It has no bytes while the answer is awaited. */
    synchronized Optional<byte[]> of(UUID key) {
        return Optional.ofNullable(entries.get(key)).map(Entry::response);
    }

    synchronized void forget(UUID key) {
        Entry entry = entries.remove(key);
        if (entry != null) {
            bytes -= BYTES_AN_ENTRY + entry.response().length;
        }
    }

    synchronized void expire() {
        long now = nanoTime.getAsLong();
        for (Iterator<Entry> oldest = entries.values().iterator(); oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (entry.until() - now > 0) {
                return;
            }
            oldest.remove();
            bytes -= BYTES_AN_ENTRY + entry.response().length;
        }
    }

    synchronized int count() {
        return entries.size();
    }

    /** The heap that they take. */
    long bytes() {
        return bytes;
    }
}
