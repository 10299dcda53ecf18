package org.callsign.media.internal.plane;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.callsign.kernel.Timer;
import org.callsign.media.internal.floor.FloorEvent;
import org.callsign.media.internal.floor.FloorRequestEntry;
import org.callsign.media.internal.floor.FloorTimer;
import org.callsign.media.internal.net.MediaWorker;

/** Runs the general machine's timers, and the limit on waiting in the queue. */
final class FloorTimers {
    private final MediaWorker worker;
    private final FloorSetup setup;
    private final Consumer<FloorEvent> machine;
    private final Map<FloorTimer, Timer> running = new EnumMap<>(FloorTimer.class);
    private Timer queueTimer = Timer.NONE;
    private long lastMedia;
    private long talkingSince;

    FloorTimers(MediaWorker worker, FloorSetup setup, Consumer<FloorEvent> machine) {
        this.worker = worker;
        this.setup = setup;
        this.machine = machine;
    }

    void start(FloorTimer timer) {
        stop(timer);
        if (timer == FloorTimer.T1) {
            mediaArrived();
        } else if (timer == FloorTimer.T2) {
            talkingSince = worker.now();
        }
        if (setup.runs(timer)) {
            arm(timer, setup.nanos(timer));
        }
    }

    void stop(FloorTimer timer) {
        Timer stopped = running.remove(timer);
        if (stopped != null) {
            stopped.cancel();
        }
    }

    /** Restarts T1 cheaply: only the time is noted, and the timer checks it when it fires. */
    void mediaArrived() {
        lastMedia = worker.now();
    }

    /** What is left of T2. */
    long timeToTalk() {
        return setup.nanos(FloorTimer.T2) - (running.containsKey(FloorTimer.T2) ? worker.now() - talkingSince : 0);
    }

    /** Sets one timer, for the request that has waited longest. */
    void watch(List<FloorRequestEntry> queue) {
        queueTimer.cancel();
        setup.longestWait()
                .ifPresent(limit -> queue.stream()
                        .mapToLong(FloorRequestEntry::since)
                        .min()
                        .ifPresent(since -> queueTimer = worker.after(
                                since + limit - worker.now(),
                                () -> machine.accept(new FloorEvent.QueueTimeout(since)))));
    }

    void stopAll() {
        queueTimer.cancel();
        running.values().forEach(Timer::cancel);
        running.clear();
    }

    private void arm(FloorTimer timer, long nanos) {
        running.put(timer, worker.after(nanos, () -> fired(timer)));
    }

    private void fired(FloorTimer timer) {
        long left = timer == FloorTimer.T1 ? lastMedia + setup.nanos(timer) - worker.now() : 0;
        if (left > 0) {
            arm(timer, left);
        } else {
            running.remove(timer);
            machine.accept(new FloorEvent.Expired(timer));
        }
    }
}
