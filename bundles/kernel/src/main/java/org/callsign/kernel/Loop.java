package org.callsign.kernel;

import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One bundle's access to the thread that owns all signalling state.
 *
 * <p>Code on the loop takes no locks and never blocks. A step that is queued from the loop runs before any other work,
 * and its writes commit together with those of the step that queued it. A step that throws is logged, and the loop goes
 * on. When the bundle stops, its steps, timers and replies are dropped; its writes still commit.
 *
 * <p>Methods are called on the loop unless they say otherwise.
 */
@ProviderType
public interface Loop extends Executor {
    /** The date and time, which an operator or NTP may set back or forward. Any thread. */
    Instant now();

    /** The monotonic clock, for intervals. Never negative. Any thread. */
    long elapsedNanos();

    /** Any thread. */
    Faults faults();

    /** Unguessable in a server, seeded in a test. */
    RandomGenerator random();

    /** Queues a step. Any thread. */
    @Override
    void execute(Runnable step);

    /**
     * Runs a step and waits for its result, for readers on other threads.
     *
     * @throws CancellationException if the waiting thread is interrupted; the step is then skipped unless it has begun
     */
    <T> T call(Supplier<T> step);

    /** Runs a step and waits for its end, even if the thread is interrupted: for activation and deactivation. */
    void run(Runnable step);

    /** Runs a step when its time has come. */
    Timer at(Instant time, Runnable step);

    /**
     * Runs an action once all that has been written, up to the end of this step, is on disk. Actions keep their order.
     */
    void afterCommit(Runnable action);

    /** False while commits fail: refuse changes then, before they touch memory. Any thread. */
    boolean writable();

    /** False once another node may have taken over: nothing may be sent then. Any thread. */
    boolean inCharge();

    /** A table of the store. Its name and the components of its rows are part of the store's format. Any thread. */
    <V extends Record> Table<V> table(String name, Class<V> row);

    /** Runs a step after a delay. */
    default Timer after(Duration delay, Runnable step) {
        return at(now().plus(delay), step);
    }

    /** A way for someone else to answer this bundle. Any thread. */
    default <T> Reply<T> reply(Consumer<T> step) {
        return new Reply<>(this, step);
    }

    /** 96 random bits in hexadecimal, for tags, Call-IDs and session identities. */
    default String token() {
        byte[] bits = new byte[12];
        random().nextBytes(bits);
        return HexFormat.of().formatHex(bits);
    }
}
