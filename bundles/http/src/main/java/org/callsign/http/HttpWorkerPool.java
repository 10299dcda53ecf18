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
 * too long for its client is interrupted, which closes that connection. The timeout is shorter while other requests are
 * queued.
 */
final class HttpWorkerPool implements Executor, AutoCloseable {
    static final int THREADS = 32;
    static final int QUEUE = 256;
    private static final Duration TIMEOUT_UNDER_LOAD = Duration.ofMillis(250);

    /** A client gets enough time to read a large response at this rate, even under load. */
    private static final long MIN_BYTES_PER_SECOND = 32 * 1024;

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

    private final Duration timeout;

    @SuppressWarnings("FutureReturnValueIgnored") // a sweep cannot fail
    HttpWorkerPool(Duration timeout) {
        this.timeout = timeout;
        pool.allowCoreThreadTimeOut(true);
        watchdog.scheduleWithFixedDelay(this::interruptSlowClients, 100, 100, TimeUnit.MILLISECONDS);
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

    /** Runs the handler. It is never interrupted, because an interrupt would close any file that it is writing. */
    <T> T runUninterrupted(Supplier<T> work) throws InterruptedIOException {
        if (!stopWaiting()) {
            throw new InterruptedIOException("the client was too slow");
        }
        try {
            return work.get();
        } finally {
            startWaiting();
        }
    }

    /** Extends this thread's timeout by the time that these bytes may take to send. */
    synchronized void extendTimeoutFor(int bytes) {
        long nanos = TimeUnit.SECONDS.toNanos(bytes) / MIN_BYTES_PER_SECOND;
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

    private synchronized void interruptSlowClients() {
        boolean underLoad = waiting.size() > THREADS / 2 && !pool.getQueue().isEmpty();
        long longest = (underLoad ? TIMEOUT_UNDER_LOAD : timeout).toNanos();
        for (Thread thread : List.copyOf(waiting.keySet())) {
            if (System.nanoTime() - requireNonNull(waiting.get(thread)) > longest) {
                waiting.remove(thread);
                thread.interrupt();
            }
        }
    }
}
