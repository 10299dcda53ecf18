package org.callsign.sip.net;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A rate for each key, with room for a burst. Only the keys last seen are remembered, so memory is bounded. Any thread.
 */
public final class RateLimiter<K> {
    private static final int KEYS = 50_000;

    /** When each key will have paid off what it has taken. */
    private final Map<K, Instant> settled = new LinkedHashMap<>(16, 0.75f, true);

    private final InstantSource clock;
    private final Duration interval;
    private final Duration credit;

    /** Allows one in each interval, and this many at once. */
    public RateLimiter(InstantSource clock, Duration interval, long burst) {
        this.clock = clock;
        this.interval = interval;
        credit = interval.multipliedBy(burst - 1);
    }

    public synchronized boolean hasLeft(K key) {
        Instant until = settled.get(key);
        return until == null || !until.isAfter(clock.instant().plus(credit));
    }

    /** Takes an amount, unless nothing is left. */
    public synchronized boolean take(K key, double amount) {
        if (!hasLeft(key)) {
            return false;
        }
        Instant now = clock.instant();
        Instant until = settled.getOrDefault(key, now);
        settled.put(key, (until.isAfter(now) ? until : now).plusNanos((long) (interval.toNanos() * amount)));
        if (settled.size() > KEYS) {
            settled.remove(settled.keySet().iterator().next());
        }
        return true;
    }
}
