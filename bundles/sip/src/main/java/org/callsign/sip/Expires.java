package org.callsign.sip;

import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;

/** Lifetimes in seconds. MCPTT's usual one does not fit an {@code int}. */
public final class Expires {
    /** 2^32 - 1, about 136 years. */
    public static final long MAX = 4_294_967_295L;

    private Expires() {}

    /** A decimal number; one too large counts as {@link #MAX} (RFC 3261 10.2.1.1). */
    public static OptionalLong number(String text) {
        long value = 0;
        for (int i = 0; i < text.length(); i++) {
            char digit = text.charAt(i);
            if (digit < '0' || digit > '9') {
                return OptionalLong.empty();
            }
            value = Math.min(value * 10 + (digit - '0'), MAX);
        }
        return text.isEmpty() ? OptionalLong.empty() : OptionalLong.of(value);
    }

    /** The time at which a lifetime that starts now ends, in whole seconds. */
    public static Instant after(Instant now, long seconds) {
        return Instant.ofEpochSecond(now.getEpochSecond() + (now.getNano() > 0 ? 1 : 0) + seconds);
    }

    /** What is left of a lifetime. */
    public static long left(Instant now, Instant end) {
        return Math.max(0, Math.min(Duration.between(now, end).toSeconds(), MAX));
    }
}
