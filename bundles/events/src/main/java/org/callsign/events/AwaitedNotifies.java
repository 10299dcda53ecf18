package org.callsign.events;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * The subscriptions whose NOTIFY was sent within the last second and is not yet answered. If many were sent while a SIP
 * core stalls, their responses would arrive together and overload the server. Older ones are not counted, because their
 * clients are most likely out of coverage.
 */
final class AwaitedNotifies {
    private static final int MANY = 100;
    private static final long RECENT_NANOS = Duration.ofSeconds(1).toNanos();

    private final LongSupplier nanoTime;
    private final Map<String, Long> sentAt = new LinkedHashMap<>();

    AwaitedNotifies(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    void sent(String subscription) {
        sentAt.remove(subscription);
        sentAt.put(subscription, nanoTime.getAsLong());
    }

    /** Called for every NOTIFY: one that times out gets a local 408. */
    void answered(String subscription) {
        sentAt.remove(subscription);
    }

    boolean areMany() {
        long recent = nanoTime.getAsLong() - RECENT_NANOS;
        Iterator<Long> oldestFirst = sentAt.values().iterator();
        while (oldestFirst.hasNext() && oldestFirst.next() <= recent) {
            oldestFirst.remove();
        }
        return sentAt.size() >= MANY;
    }
}
