package org.callsign.http;

import static java.util.Objects.requireNonNull;

import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The threads that serve requests. The JDK's server reads and writes on them without a timeout, so one that has waited
 * too long for its client is interrupted, which closes that connection. When others are queuing, too long is short.
 */
final class HttpWorkerPool implements Executor, AutoCloseable {
    static final int THREADS = 32;
    static final int QUEUE = 256;
    private static final Duration PATIENCE_IN_A_CROWD = Duration.ofMillis(250);

    /** A client is given the time to take a large answer at this many bytes a second, also in a crowd. */
    private static final long SLOWEST_LINK = 32 * 1024;

    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            5,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(QUEUE),
            task -> new Thread(task, "callsign-http"));
    private final ScheduledExecutorService watchdog =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "callsign-http-watchdog"));

    /** The threads that are waiting for their clients, and since when. */
    private final Map<Thread, Long> waiting = new HashMap<>();

    private final Duration patience;

    @SuppressWarnings("FutureReturnValueIgnored") // a sweep cannot fail
    HttpWorkerPool(Duration patience) {
        this.patience = patience;
        pool.allowCoreThreadTimeOut(true);
        watchdog.scheduleWithFixedDelay(this::sweep, 100, 100, TimeUnit.MILLISECONDS);
    }

    @Override
    public void execute(Runnable exchange) {
        pool.execute(() -> {
            startWaiting();
            try {
                exchange.run();
            } finally {
                stopWaiting();
            }
        });
    }

    /** Does the server's own part of an exchange. It is never interrupted, for that would close any file it writes. */
    <T> T undisturbed(Supplier<T> work) throws InterruptedIOException {
        if (!stopWaiting()) {
            throw new InterruptedIOException("the client was too slow");
        }
        try {
            return work.get();
        } finally {
            startWaiting();
        }
    }

    /** Stops this thread's clock for as long as these bytes may take. */
    synchronized void allowFor(int bytes) {
        long nanos = TimeUnit.SECONDS.toNanos(bytes) / SLOWEST_LINK;
        waiting.computeIfPresent(Thread.currentThread(), (thread, since) -> since + nanos);
    }

    @Override
    public void close() {
        watchdog.shutdownNow();
        pool.shutdown();
    }

    private synchronized void startWaiting() {
        waiting.put(Thread.currentThread(), System.nanoTime());
    }

    private synchronized boolean stopWaiting() {
        return waiting.remove(Thread.currentThread()) != null;
    }

    private synchronized void sweep() {
        boolean crowded = waiting.size() > THREADS / 2 && !pool.getQueue().isEmpty();
        long longest = (crowded ? PATIENCE_IN_A_CROWD : patience).toNanos();
        for (Thread thread : List.copyOf(waiting.keySet())) {
            if (System.nanoTime() - requireNonNull(waiting.get(thread)) > longest) {
                waiting.remove(thread);
                thread.interrupt();
            }
        }
    }
}
