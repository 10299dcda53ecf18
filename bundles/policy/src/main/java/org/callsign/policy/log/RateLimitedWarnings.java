package org.callsign.policy.log;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;

/** Warns of each subject at most once in ten seconds, on one line, so that a broken plug-in cannot flood the log. */
public final class RateLimitedWarnings {
    private static final long PAUSE = TimeUnit.SECONDS.toNanos(10);

    private final Map<String, Long> recent = new HashMap<>();
    private final Logger log;

    public RateLimitedWarnings(Logger log) {
        this.log = log;
    }

    public synchronized void warn(String subject, String message) {
        long now = System.nanoTime();
        recent.values().removeIf(time -> now - time > PAUSE);
        if (recent.putIfAbsent(subject, now) == null) {
            log.warn("{}", oneLine(message));
        }
    }

    public static String oneLine(String text) {
        return text.replaceAll("[\\p{Cntrl}\\s]+", " ");
    }
}
