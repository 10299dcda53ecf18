package org.callsign.media.internal.process;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Notices that the media process has stopped answering. Any answer is a sign of life, so one that is only busy is left
 * alone.
 */
final class MediaProcessWatchdog {
    private static final int PERIOD_MILLIS = 100;

    /**
     * 2.5 s, which leaves as long again for a new process. Counted in periods, so that a pause of the server counts as
     * only one.
     */
    private static final int MOST_SILENT_PERIODS = 25;

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(
            task -> MediaProcessProxy.daemon("callsign-media-watchdog", task));
    private volatile boolean heard = true;
    private int silentPeriods;

    /** @param ping asks the process something, without waiting */
    @SuppressWarnings("FutureReturnValueIgnored") // it runs until it is stopped
    void start(Runnable ping, Consumer<String> onSilence) {
        timer.scheduleWithFixedDelay(() -> check(ping, onSilence), 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Any thread. */
    void heard() {
        heard = true;
    }

    void stop() {
        timer.shutdown();
    }

    private void check(Runnable ping, Consumer<String> onSilence) {
        if (heard) {
            heard = false;
            silentPeriods = 0;
            ping.run();
        } else if (++silentPeriods == MOST_SILENT_PERIODS) {
            onSilence.accept("it has not answered for " + MOST_SILENT_PERIODS * PERIOD_MILLIS + " ms");
        }
    }
}
