package org.callsign.admin.state;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.callsign.admin.http.ApiException;
import org.callsign.kernel.Loop;

/**
 * Runs work on the loop for other threads. Unlike {@link Loop#call}, these calls return even if the loop stalls or
 * stops.
 */
record LoopCalls(Loop loop) {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final long SLICE_NANOS = 500_000;
    private static final String NO_ANSWER = "the loop has not answered for " + TIMEOUT.toSeconds() + " s";

    <T> T call(Supplier<T> step) {
        CompletableFuture<T> result = new CompletableFuture<>();
        loop.execute(() -> {
            try {
                if (!result.isCancelled()) {
                    result.complete(step.get());
                }
            } catch (RuntimeException e) {
                result.completeExceptionally(e);
            }
        });
        return await(result, NO_ANSWER);
    }

    /** Reads something of each item, and lets the loop do its own work after every half millisecond. */
    <T, R> List<R> map(List<T> items, Function<T, R> read) {
        List<R> results = new ArrayList<>(items.size());
        while (results.size() < items.size()) {
            call(() -> {
                long start = System.nanoTime();
                do {
                    results.add(read.apply(items.get(results.size())));
                } while (results.size() < items.size() && System.nanoTime() - start < SLICE_NANOS);
                return true;
            });
        }
        return results;
    }

    <T> List<T> filter(List<T> items, Predicate<T> wanted) {
        List<Boolean> verdicts = map(items, wanted::test);
        return IntStream.range(0, items.size())
                .filter(verdicts::get)
                .mapToObj(items::get)
                .toList();
    }

    /** Makes a change, waits until it is stored, and says whether there was anything to change. */
    boolean change(BooleanSupplier step) {
        CompletableFuture<Boolean> stored = new CompletableFuture<>();
        return call(() -> {
                    requireWritable();
                    loop.afterCommit(() -> stored.complete(true));
                    return step.getAsBoolean();
                })
                && await(
                        stored, "the change is made but not yet stored, for the store is failing; it is being retried");
    }

    void requireWritable() {
        if (!loop.writable() || !loop.inCharge()) {
            throw ApiException.unavailable("changes cannot be stored at present");
        }
    }

    private static <T> T await(CompletableFuture<T> result, String late) {
        try {
            return result.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (TimeoutException e) {
            result.cancel(false);
            throw ApiException.unavailable(late);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw ApiException.unavailable("the server is stopping");
        }
    }
}
