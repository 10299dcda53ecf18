package org.callsign.client;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that owns an endpoint's state, and its timers. */
final class ClientEventLoop implements Executor {
    static final Duration TIMEOUT = Duration.ofMinutes(1);
    static final Timer NO_TIMER = () -> {};

    private static final Logger LOG = LoggerFactory.getLogger(ClientEventLoop.class);

    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, task -> daemon("callsign-client", task), new ThreadPoolExecutor.DiscardPolicy());
    private final Set<CompletableFuture<?>> unfinished = ConcurrentHashMap.newKeySet();

    /** Something that will run later. */
    interface Timer {
        void cancel();
    }

    ClientEventLoop() {
        thread.setRemoveOnCancelPolicy(true);
    }

    static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public void execute(Runnable task) {
        thread.execute(() -> guarded(task));
    }

    Timer after(Duration delay, Runnable task) {
        Future<?> scheduled = thread.schedule(() -> guarded(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    /** Starts an operation on the thread. It fails if the endpoint is closed first. */
    <T> CompletableFuture<T> start(Supplier<CompletableFuture<T>> operation) {
        CompletableFuture<T> result = tracked();
        execute(() -> relay(done().thenCompose(now -> operation.get()), result));
        return result;
    }

    /** A future that fails if it is not completed within {@link #TIMEOUT}. */
    <T> CompletableFuture<T> expect(Supplier<String> timeoutMessage) {
        CompletableFuture<T> result = tracked();
        Timer timer = after(TIMEOUT, () -> result.completeExceptionally(new TimeoutException(timeoutMessage.get())));
        whenDone(result, timer::cancel);
        return result;
    }

    /** A future that fails if the endpoint is closed first. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is meant.
    <T> CompletableFuture<T> tracked() {
        CompletableFuture<T> result = new CompletableFuture<>();
        unfinished.add(result);
        whenDone(result, () -> unfinished.remove(result));
        if (thread.isShutdown()) {
            abandon(result);
        }
        return result;
    }

    @SuppressWarnings("NullAway") // Void has no other value.
    static CompletableFuture<Void> done() {
        return CompletableFuture.completedFuture(null);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    static void whenDone(CompletableFuture<?> future, Runnable next) {
        future.whenComplete((value, failure) -> guarded(next));
    }

    /** For an operation that nobody waits for. */
    static void detach(CompletableFuture<?> future) {
        future.exceptionally(failure -> {
            LOG.debug("A client's request failed: {}", failure.toString());
            return null;
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    static <T> void relay(CompletableFuture<T> from, CompletableFuture<T> to) {
        from.whenComplete((value, failure) -> {
            if (failure == null) {
                to.complete(value);
            } else {
                to.completeExceptionally(failure);
            }
        });
    }

    /** Logs what a task throws, so that one failing listener does not stop the others. */
    static void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("A client's task failed", e);
        }
    }

    void close() {
        thread.shutdownNow();
        unfinished.forEach(ClientEventLoop::abandon);
    }

    private static void abandon(CompletableFuture<?> future) {
        future.completeExceptionally(new IllegalStateException("the station is closed"));
    }
}
