package org.callsign.call.controlling;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;

/** The time at which a call reaches its maximum duration. A restart does not postpone it. */
public final class CallDurationLimit {
    private final Loop loop;
    private final Runnable reached;
    private Optional<Instant> time = Optional.empty();
    private Timer timer = Timer.NONE;

    public CallDurationLimit(Loop loop, Runnable reached) {
        this.loop = loop;
        this.reached = reached;
    }

    public Optional<Instant> time() {
        return time;
    }

    /** Counts from now, if there is a limit. */
    public void start(Optional<Duration> limit) {
        set(limit.map(loop.now()::plus));
    }

    public void set(Optional<Instant> value) {
        timer.cancel();
        time = value;
        timer = value.map(due -> loop.at(due, reached)).orElse(Timer.NONE);
    }

    public void cancel() {
        set(Optional.empty());
    }
}
