package org.callsign.sip.net;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;

/** A token bucket for each key. Only the most recently used keys are kept, so memory is bounded. Any thread. */
public final class RateLimiter<K> {
    private static final int MAX_KEYS = 50_000;

    /** When each key's bucket will be full again. */
    private final Map<K, Instant> refilledAt = new LinkedHashMap<>(16, 0.75f, true);

    private final InstantSource clock;
    private final Duration interval;
    private final Duration burstAllowance;

    /** Allows one token for each interval, and up to {@code burst} at once. */
    public RateLimiter(InstantSource clock, Duration interval, long burst) {
        this.clock = clock;
        this.interval = interval;
        burstAllowance = interval.multipliedBy(burst - 1);
    }

    public synchronized boolean hasLeft(K key) {
        Instant until = refilledAt.get(key);
        return until == null || !until.isAfter(clock.instant().plus(burstAllowance));
    }

    /** Takes an amount, unless nothing is left. */
    public synchronized boolean take(K key, double amount) {
        if (!hasLeft(key)) {
            return false;
        }
        Instant now = clock.instant();
        Instant until = refilledAt.getOrDefault(key, now);
        refilledAt.put(key, (until.isAfter(now) ? until : now).plusNanos((long) (interval.toNanos() * amount)));
        if (refilledAt.size() > MAX_KEYS) {
            refilledAt.remove(refilledAt.keySet().iterator().next());
        }
        return true;
    }
}
