package org.callsign.kernel.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs steps one at a time on whichever thread drives it, and hands their writes to the journal. */
public final class LoopEngine {
    private static final Logger LOG = LoggerFactory.getLogger(LoopEngine.class);

    /** Under load, a round is cut short so that its writes reach the disk while the next one runs. */
    private static final int STEPS_PER_ROUND = 64;

    private final Queue<Runnable> inbox = new ConcurrentLinkedQueue<>();
    private final Deque<Runnable> followUps = new ArrayDeque<>();
    private final LoopClocks time;
    private final RandomGenerator random;
    private final Thread thread;
    private final TimerQueue timers;
    private final Journal journal;
    private final FaultRegistry faults;
    private boolean stepping;

    /**
     * @param thread the thread that will call {@link #runRound}; it is unparked when there is work
     * @param disk where commits run
     */
    public LoopEngine(LoopClocks time, RandomGenerator random, Store store, Thread thread, Executor disk) {
        this.time = time;
        this.random = random;
        this.thread = thread;
        timers = new TimerQueue(time);
        faults = new FaultRegistry(time);
        journal = new Journal(store, time, disk, this::post, timers, followUps::add, new RowFaults(faults.of(this)));
    }

    /** Runs what is ready, and says whether anything was. */
    public boolean runRound() {
        int steps = 0;
        while (steps < STEPS_PER_ROUND) {
            Runnable step = timers.poll();
            if (step == null) {
                step = inbox.poll();
            }
            if (step == null) {
                break;
            }
            runWithFollowUps(step);
            steps++;
        }
        boolean flushed = journal.hasWork();
        if (flushed) {
            runWithFollowUps(journal::flush);
        }
        return steps > 0 || flushed;
    }

    /** How long the driver may rest, unless it is unparked. */
    public long nanosToNextTimer() {
        return timers.nanosToNext();
    }

    /** The timers that are set: a leak shows here. */
    public int timerCount() {
        return timers.size();
    }

    /** Whether every write has been committed, and every held action run. */
    public boolean drained() {
        return journal.drained();
    }

    void post(Runnable step) {
        if (onLoop() && stepping) {
            followUps.add(step);
        } else {
            inbox.add(step);
            LockSupport.unpark(thread);
        }
    }

    <T> T call(Supplier<T> step) {
        if (onLoop() && stepping) {
            return step.get();
        }
        CompletableFuture<T> result = submit(step);
        try {
            return result.get();
        } catch (ExecutionException e) {
            throw unwrap(e);
        } catch (InterruptedException e) {
            result.cancel(false);
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting for the loop");
        }
    }

    void run(Runnable step) {
        if (onLoop() && stepping) {
            step.run();
            return;
        }
        try {
            submit(() -> {
                        step.run();
                        return true;
                    })
                    .join();
        } catch (CompletionException e) {
            throw unwrap(e);
        }
    }

    private <T> CompletableFuture<T> submit(Supplier<T> step) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Runnable completing = () -> {
            try {
                if (!result.isCancelled()) {
                    result.complete(step.get());
                }
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        };
        if (onLoop()) {
            runWithFollowUps(completing);
        } else {
            post(completing);
        }
        return result;
    }

    private static RuntimeException unwrap(Exception wrapper) {
        return wrapper.getCause() instanceof RuntimeException cause
                ? cause
                : new CompletionException(wrapper.getCause());
    }

    private void runWithFollowUps(Runnable first) {
        stepping = true;
        for (Runnable step = first; step != null; step = followUps.poll()) {
            try {
                step.run();
            } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
                LOG.error("A step of the loop failed", e);
                faults.of(this)
                        .refused(new Fault(
                                "loop",
                                "step_failed",
                                "a step failed with " + e.getClass().getName()));
            }
        }
        stepping = false;
    }

    private boolean onLoop() {
        return Thread.currentThread().equals(thread);
    }

    LoopClocks time() {
        return time;
    }

    RandomGenerator random() {
        return random;
    }

    TimerQueue timers() {
        return timers;
    }

    FaultRegistry faults() {
        return faults;
    }

    Journal journal() {
        return journal;
    }
}
