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
public final class Load {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private Load() {}

    /** Keeps so many operations in flight while the condition holds, and returns without waiting. */
    public static Tally inFlight(Operation operation, int count, Predicate<Tally> goOn) {
        Tally tally = new Tally();
        Runnable next = () -> {
            if (goOn.test(tally)) {
                operation.begin(tally.attempt(System.nanoTime()));
            }
        };
        tally.afterEach(next);
        IntStream.range(0, count).forEach(i -> next.run());
        return tally;
    }

    static Tally saturate(Driver driver, Operation operation, int inFlight, Duration time) throws IOException {
        long end = System.nanoTime() + time.toNanos();
        Tally tally = inFlight(operation, inFlight, any -> System.nanoTime() < end);
        driver.runUntil(tally::idle, time.plus(PATIENCE));
        return tally;
    }

    /** Does something once for each of so many users. */
    static void forEach(Driver driver, int users, BiConsumer<Integer, Tally.Attempt> action) throws IOException {
        Deque<Integer> left = new ArrayDeque<>(IntStream.range(0, users).boxed().toList());
        Tally tally = inFlight(attempt -> action.accept(left.remove(), attempt), 64, any -> !left.isEmpty());
        driver.runUntil(tally::idle, PATIENCE.plusMillis(users * 5L));
    }

    /** Begins operations at this pace for this long, and returns without waiting. */
    static Tally pace(Driver driver, Operation operation, double perSecond, Duration time) {
        long start = System.nanoTime();
        Tally tally = new Tally();
        begin(driver, operation, tally, start, (long) (1e9 / perSecond), due -> due < start + time.toNanos());
        return tally;
    }

    /** The same while a condition holds. */
    static Tally paceWhile(Driver driver, Operation operation, double perSecond, BooleanSupplier goOn) {
        Tally tally = new Tally();
        begin(driver, operation, tally, System.nanoTime(), (long) (1e9 / perSecond), due -> goOn.getAsBoolean());
        return tally;
    }

    private static void begin(
            Driver driver, Operation operation, Tally tally, long due, long interval, LongPredicate goOn) {
        if (goOn.test(due)) {
            operation.begin(tally.attempt(due));
            driver.at(due + interval, () -> begin(driver, operation, tally, due + interval, interval, goOn));
        }
    }

    static Tally paced(Driver driver, Operation operation, double perSecond, Duration time) throws IOException {
        Tally tally = pace(driver, operation, perSecond, time);
        finish(driver, time, tally);
        return tally;
    }

    /** Works for this long, and until the loads have ended. */
    static void finish(Driver driver, Duration time, Tally... tallies) throws IOException {
        long end = System.nanoTime() + time.toNanos();
        driver.runUntil(() -> System.nanoTime() > end && Stream.of(tallies).allMatch(Tally::idle), time.plus(PATIENCE));
    }
}
