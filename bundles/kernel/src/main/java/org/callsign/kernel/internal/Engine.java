package org.callsign.kernel.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.callsign.kernel.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs steps one at a time on whichever thread drives it, and hands their writes to the journal. */
public final class Engine {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

    /** Under load, a round is cut short so that its writes reach the disk while the next one runs. */
    private static final int STEPS_PER_ROUND = 64;

    private final Queue<Runnable> inbox = new ConcurrentLinkedQueue<>();
    private final Deque<Runnable> followers = new ArrayDeque<>();
    private final Time time;
    private final RandomGenerator random;
    private final Thread thread;
    private final Timers timers;
    private final Journal journal;
    private boolean stepping;

    /**
     * @param thread the thread that will call {@link #runRound}; it is unparked when there is work
     * @param disk where commits run
     */
    public Engine(Time time, RandomGenerator random, Store store, Thread thread, Executor disk) {
        this.time = time;
        this.random = random;
        this.thread = thread;
        timers = new Timers(time);
        journal = new Journal(store, time, disk, this::post, timers, followers::add);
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
            runWithFollowers(step);
            steps++;
        }
        boolean flushed = journal.hasWork();
        if (flushed) {
            runWithFollowers(journal::flush);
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
            followers.add(step);
        } else {
            inbox.add(step);
            LockSupport.unpark(thread);
        }
    }

    <T> T call(Supplier<T> step) {
        if (onLoop() && stepping) {
            return step.get();
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        Runnable completing = () -> {
            try {
                result.complete(step.get());
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        };
        if (onLoop()) {
            runWithFollowers(completing);
        } else {
            post(completing);
        }
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void runWithFollowers(Runnable first) {
        stepping = true;
        for (Runnable step = first; step != null; step = followers.poll()) {
            try {
                step.run();
            } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
                LOG.error("A step of the loop failed", e);
            }
        }
        stepping = false;
    }

    private boolean onLoop() {
        return Thread.currentThread().equals(thread);
    }

    Time time() {
        return time;
    }

    RandomGenerator random() {
        return random;
    }

    Timers timers() {
        return timers;
    }

    Journal journal() {
        return journal;
    }
}
