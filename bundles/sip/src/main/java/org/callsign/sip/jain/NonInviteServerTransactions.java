package org.callsign.sip.jain;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.callsign.sip.SipTimers;

/**
 * The server transactions of requests other than INVITE (RFC 3261 17.2.2). Each stores only its response. JAIN-SIP's
 * transactions each hold some kilobytes and a timer for 32 s, which cost a quarter of all the work under load. Any
 * thread.
 */
final class NonInviteServerTransactions {
    private static final int BYTES_PER_ENTRY = 128;
    private static final byte[] NO_RESPONSE_YET = {};

    private final Map<UUID, Entry> entries = new LinkedHashMap<>();
    private final LongSupplier nanoTime;
    private volatile long bytes;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Entry(long expiresAt, byte[] response) {}

    NonInviteServerTransactions(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /**
     * Starts a transaction that lasts 64 × T1. The sender's timer F started earlier, so its retransmissions end first.
     */
    synchronized void begin(UUID key) {
        forget(key);
        entries.put(key, new Entry(nanoTime.getAsLong() + SipTimers.TRANSACTION.toNanos(), NO_RESPONSE_YET));
        bytes += BYTES_PER_ENTRY;
    }

    synchronized void answered(UUID key, byte[] response) {
        entries.computeIfPresent(key, (same, entry) -> {
            bytes += response.length - entry.response().length;
            return new Entry(entry.expiresAt(), response);
        });
    }

    /**
     * The response to resend for a retransmission of a known request. It has no bytes until the request is answered.
     */
    synchronized Optional<byte[]> of(UUID key) {
        return Optional.ofNullable(entries.get(key)).map(Entry::response);
    }

    synchronized void forget(UUID key) {
        Entry entry = entries.remove(key);
        if (entry != null) {
            bytes -= BYTES_PER_ENTRY + entry.response().length;
        }
    }

    synchronized void expire() {
        long now = nanoTime.getAsLong();
        for (Iterator<Entry> oldest = entries.values().iterator(); oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (entry.expiresAt() - now > 0) {
                return;
            }
            oldest.remove();
            bytes -= BYTES_PER_ENTRY + entry.response().length;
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
