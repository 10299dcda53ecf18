package org.callsign.admin.trace;

/**
 * Limits how many messages are kept while nobody reads them. A buffer that is overwritten within moments is of no use,
 * and causes half of each garbage collection pause. One thread calls {@link #allows}, and any may call {@link #read}.
 */
final class TraceRateLimiter {
    static final long WINDOW_MILLIS = 30_000;
    static final long UNLIMITED_AFTER_READ_MILLIS = 60_000;

    private final int size;
    private volatile long lastRead;
    private long window;
    private int used;

    /** @param size how many messages are kept in each window */
    TraceRateLimiter(int size) {
        this.size = size;
    }

    void read(long millis) {
        lastRead = millis;
    }

    boolean allows(long millis) {
        if (millis / WINDOW_MILLIS != window) {
            window = millis / WINDOW_MILLIS;
            used = 0;
        }
        return ++used <= size || millis - lastRead < UNLIMITED_AFTER_READ_MILLIS;
    }
}
