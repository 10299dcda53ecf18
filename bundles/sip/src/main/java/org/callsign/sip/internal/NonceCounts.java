package org.callsign.sip.internal;

import java.time.Instant;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The nonce counts that have been used, so that no digest response can be replayed (RFC 7616 3.4). Each nonce takes
 * about 100 bytes, however often it is used. Any thread.
 */
final class NonceCounts {
    private final NavigableMap<Long, Window> bySerial = new TreeMap<>();
    private final int capacity;

    /** Nonces up to this serial number have been forgotten, and so are no longer accepted. */
    private long floor;

    /** The highest count so far, and a bit for it and each of the 63 before it, since requests overtake each other. */
    private static final class Window {
        final Instant expires;
        long highest;
        long used;

        Window(Instant expires) {
            this.expires = expires;
        }

        boolean take(long count) {
            if (count > highest) {
                used = count - highest < Long.SIZE ? used << (count - highest) : 0;
                highest = count;
            }
            long bit = 1L << (highest - count);
            if (highest - count >= Long.SIZE || (used & bit) != 0) {
                return false;
            }
            used |= bit;
            return true;
        }
    }

    /** @param capacity how many nonces are remembered; past it the oldest becomes stale early */
    NonceCounts(int capacity) {
        this.capacity = capacity;
    }

    /** @param serial the nonce's number, which rises from 1 in the order of issue */
    synchronized boolean isFirstUse(long serial, long count, Instant expires, Instant now) {
        if (serial <= floor) {
            return false;
        }
        boolean first =
                bySerial.computeIfAbsent(serial, unused -> new Window(expires)).take(count);
        while (bySerial.size() > capacity
                || (!bySerial.isEmpty()
                        && bySerial.firstEntry().getValue().expires.isBefore(now))) {
            floor = bySerial.pollFirstEntry().getKey();
        }
        return first;
    }
}
