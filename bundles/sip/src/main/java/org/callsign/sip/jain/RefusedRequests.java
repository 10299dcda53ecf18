package org.callsign.sip.jain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * Remembers which requests got 503, so that a late copy of one does not take effect. Under overload there are tens of
 * thousands a second, so each is one number in an array, which makes no work for the garbage collector. Used on the
 * parser's thread.
 */
final class RefusedRequests {
    /** At least this many of the latest are remembered, for at least timer F. */
    static final int REMEMBERED = 1 << 16;

    private final LongSupplier nanoTime;
    private HashedKeys latest = new HashedKeys();
    private HashedKeys earlier = new HashedKeys();
    private long latestSince;

    RefusedRequests(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        latestSince = nanoTime.getAsLong();
    }

    /** @param key a hash whose bits are evenly spread */
    void add(long key, SipResponse refusal) {
        age();
        if (latest.size == REMEMBERED) {
            rotate();
        }
        latest.add(key, refusal);
    }

    Optional<SipResponse> of(long key) {
        if (latest.size == 0 && earlier.size == 0) {
            return Optional.empty();
        }
        age();
        return latest.of(key).or(() -> earlier.of(key));
    }

    private void age() {
        long periods = (nanoTime.getAsLong() - latestSince) / SipTimers.TRANSACTION.toNanos();
        for (int i = 0; i < Math.min(periods, 2); i++) {
            rotate();
        }
    }

    private void rotate() {
        earlier = latest;
        latest = new HashedKeys();
        latestSince = nanoTime.getAsLong();
    }

    /**
     * Open addressing, at most half full. A slot has 56 bits of a key, and then the number of its refusal, from 1.
     * There are only a few different refusals.
     */
    private static final class HashedKeys {
        private static final int NUMBER = 0xff;

        private final List<SipResponse> refusals = new ArrayList<>();
        private long[] slots = {};
        int size;

        void add(long key, SipResponse refusal) {
            if (size++ == 0) {
                slots = new long[2 * REMEMBERED];
            }
            int number = refusals.indexOf(refusal) + 1;
            if (number == 0 && refusals.size() < NUMBER) {
                refusals.add(refusal);
            }
            slots[slotOf(key)] = (key & ~NUMBER) | (number == 0 ? refusals.size() : number);
        }

        Optional<SipResponse> of(long key) {
            int number = size == 0 ? 0 : (int) (slots[slotOf(key)] & NUMBER);
            return number == 0 ? Optional.empty() : Optional.of(refusals.get(number - 1));
        }

        private int slotOf(long key) {
            int slot = (int) (key >>> 32) & (slots.length - 1);
            while (slots[slot] != 0 && (slots[slot] & ~NUMBER) != (key & ~NUMBER)) {
                slot = (slot + 1) & (slots.length - 1);
            }
            return slot;
        }
    }
}
