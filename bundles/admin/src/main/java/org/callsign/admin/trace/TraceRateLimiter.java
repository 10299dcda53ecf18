package org.callsign.admin.trace;

/**
 * Limits how many messages are kept while nobody reads them. A ring that turns over in moments tells nobody anything,
 * and makes up half of each pause for garbage collection. One thread asks, and any may read.
 */
final class TraceRateLimiter {
    static final long SPELL_MILLIS = 30_000;
    static final long ATTENTION_MILLIS = 60_000;

    private final int size;
    private volatile long lastRead;
    private long spell;
    private int used;

    /** @param size how many in each spell */
    TraceRateLimiter(int size) {
        this.size = size;
    }

    void read(long millis) {
        lastRead = millis;
    }

    boolean allows(long millis) {
        if (millis / SPELL_MILLIS != spell) {
            spell = millis / SPELL_MILLIS;
            used = 0;
        }
        return ++used <= size || millis - lastRead < ATTENTION_MILLIS;
    }
}
