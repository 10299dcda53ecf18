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
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private LoadGenerator() {}

    /** Keeps so many operations in flight while the condition holds, and returns without waiting. */
    public static LoadStatistics inFlight(BenchmarkOperation operation, int count, Predicate<LoadStatistics> goOn) {
        LoadStatistics loadStatistics = new LoadStatistics();
        Runnable next = () -> {
            if (goOn.test(loadStatistics)) {
                operation.begin(loadStatistics.attempt(System.nanoTime()));
            }
        };
        loadStatistics.afterEach(next);
        IntStream.range(0, count).forEach(i -> next.run());
        return loadStatistics;
    }

    static LoadStatistics saturate(LoadDriver driver, BenchmarkOperation operation, int inFlight, Duration time)
            throws IOException {
        long end = System.nanoTime() + time.toNanos();
        LoadStatistics loadStatistics = inFlight(operation, inFlight, any -> System.nanoTime() < end);
        driver.runUntil(loadStatistics::idle, time.plus(PATIENCE));
        return loadStatistics;
    }

    /** Does something once for each of so many users. */
    static void forEach(LoadDriver driver, int users, BiConsumer<Integer, LoadStatistics.Attempt> action)
            throws IOException {
        Deque<Integer> left = new ArrayDeque<>(IntStream.range(0, users).boxed().toList());
        LoadStatistics loadStatistics =
                inFlight(attempt -> action.accept(left.remove(), attempt), 64, any -> !left.isEmpty());
        driver.runUntil(loadStatistics::idle, PATIENCE.plusMillis(users * 5L));
    }

    /** Begins operations at this pace for this long, and returns without waiting. */
    static LoadStatistics pace(LoadDriver driver, BenchmarkOperation operation, double perSecond, Duration time) {
        long start = System.nanoTime();
        LoadStatistics loadStatistics = new LoadStatistics();
        begin(driver, operation, loadStatistics, start, (long) (1e9 / perSecond), due -> due < start + time.toNanos());
        return loadStatistics;
    }

    /** The same while a condition holds. */
    static LoadStatistics paceWhile(
            LoadDriver driver, BenchmarkOperation operation, double perSecond, BooleanSupplier goOn) {
        LoadStatistics loadStatistics = new LoadStatistics();
        begin(
                driver,
                operation,
                loadStatistics,
                System.nanoTime(),
                (long) (1e9 / perSecond),
                due -> goOn.getAsBoolean());
        return loadStatistics;
    }

    private static void begin(
            LoadDriver driver,
            BenchmarkOperation operation,
            LoadStatistics loadStatistics,
            long due,
            long interval,
            LongPredicate goOn) {
        if (goOn.test(due)) {
            operation.begin(loadStatistics.attempt(due));
            driver.at(due + interval, () -> begin(driver, operation, loadStatistics, due + interval, interval, goOn));
        }
    }

    static LoadStatistics paced(LoadDriver driver, BenchmarkOperation operation, double perSecond, Duration time)
            throws IOException {
        LoadStatistics loadStatistics = pace(driver, operation, perSecond, time);
        finish(driver, time, loadStatistics);
        return loadStatistics;
    }

    /** Works for this long, and until the loads have ended. */
    static void finish(LoadDriver driver, Duration time, LoadStatistics... tallies) throws IOException {
        long end = System.nanoTime() + time.toNanos();
        driver.runUntil(
                () -> System.nanoTime() > end && Stream.of(tallies).allMatch(LoadStatistics::idle),
                time.plus(PATIENCE));
    }
}
