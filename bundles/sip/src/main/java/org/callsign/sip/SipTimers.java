package org.callsign.sip;

import java.time.Duration;

/** The timers of RFC 3261 17.1.1.1. */
public final class SipTimers {
    public static final Duration T1 = Duration.ofMillis(500);
    public static final Duration T2 = Duration.ofSeconds(4);

    /** 64 × T1: timers B, F and H. */
    public static final Duration TRANSACTION = T1.multipliedBy(64);

    private SipTimers() {}

    /** The delay before a retry after this many failures: 1 s, doubling up to about a minute. */
    public static Duration backOff(int failures) {
        return Duration.ofSeconds(1L << Math.max(0, Math.min(failures - 1, 6)));
    }
}
