package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The two ways to load a server: as fast as it answers, or at a fixed pace whatever it does. */
public final class LoadGenerator {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private LoadGenerator() {}

    /** Keeps so many operations in flight while the condition holds, and returns without waiting. */
    public static LoadStatistics inFlight(BenchmarkOperation operation, int count, Predicate<LoadStatistics> goOn) {
        LoadStatistics statistics = new LoadStatistics();
        Runnable next = () -> {
            if (goOn.test(statistics)) {
                operation.begin(statistics.attempt(System.nanoTime()));
            }
        };
        statistics.afterEach(next);
        IntStream.range(0, count).forEach(i -> next.run());
        return statistics;
    }

    static LoadStatistics saturate(LoadDriver driver, BenchmarkOperation operation, int inFlight, Duration time)
            throws IOException {
        long end = System.nanoTime() + time.toNanos();
        LoadStatistics statistics = inFlight(operation, inFlight, any -> System.nanoTime() < end);
        driver.runUntil(statistics::idle, time.plus(TIMEOUT));
        return statistics;
    }

    /** Does something once for each of so many users. */
    static void forEach(LoadDriver driver, int users, BiConsumer<Integer, LoadStatistics.Attempt> action)
            throws IOException {
        Deque<Integer> left = new ArrayDeque<>(IntStream.range(0, users).boxed().toList());
        LoadStatistics statistics =
                inFlight(attempt -> action.accept(left.remove(), attempt), 64, any -> !left.isEmpty());
        driver.runUntil(statistics::idle, TIMEOUT.plusMillis(users * 5L));
    }

    /** Begins operations at this pace for this long, and returns without waiting. */
    static LoadStatistics pace(LoadDriver driver, BenchmarkOperation operation, double perSecond, Duration time) {
        long start = System.nanoTime();
        LoadStatistics statistics = new LoadStatistics();
        begin(driver, operation, statistics, start, (long) (1e9 / perSecond), due -> due < start + time.toNanos());
        return statistics;
    }

    /** The same while a condition holds. */
    static LoadStatistics paceWhile(
            LoadDriver driver, BenchmarkOperation operation, double perSecond, BooleanSupplier goOn) {
        LoadStatistics statistics = new LoadStatistics();
        begin(driver, operation, statistics, System.nanoTime(), (long) (1e9 / perSecond), due -> goOn.getAsBoolean());
        return statistics;
    }

    private static void begin(
            LoadDriver driver,
            BenchmarkOperation operation,
            LoadStatistics statistics,
            long due,
            long interval,
            LongPredicate goOn) {
        if (goOn.test(due)) {
            operation.begin(statistics.attempt(due));
            driver.at(due + interval, () -> begin(driver, operation, statistics, due + interval, interval, goOn));
        }
    }

    static LoadStatistics paced(LoadDriver driver, BenchmarkOperation operation, double perSecond, Duration time)
            throws IOException {
        LoadStatistics statistics = pace(driver, operation, perSecond, time);
        finish(driver, time, statistics);
        return statistics;
    }

    /** Works for this long, and until the loads have ended. */
    static void finish(LoadDriver driver, Duration time, LoadStatistics... loads) throws IOException {
        long end = System.nanoTime() + time.toNanos();
        driver.runUntil(
                () -> System.nanoTime() > end && Stream.of(loads).allMatch(LoadStatistics::idle), time.plus(TIMEOUT));
    }
}
