package org.callsign.launcher.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;

/** The benchmarks of affiliation changes and calls together. */
public record StressBenchmarks(BenchmarkContext bench) {
    private static final int SOAK_SAMPLES = 10;

    @FunctionalInterface
    private interface Trial {
        void run(CallsignUnderTest server, LoadDriver driver, AffiliationChanges changes, AliasCalls calls)
                throws IOException;
    }

    private void run(Trial trial) throws IOException {
        int aliases = Math.min(bench.users() / 4, 1_000);
        try (CallsignUnderTest server =
                        new CallsignUnderTest(new BenchmarkSite(bench.users(), aliases, List.of()), bench);
                LoadDriver driver = new LoadDriver(server.port());
                BenchmarkTalker media = new BenchmarkTalker()) {
            AffiliationChanges changes = bench.affiliated(driver, bench.users(), true);
            BenchmarkClientSetup.activate(driver, aliases);
            server.deployPolicy();
            trial.run(server, driver, changes, new AliasCalls(driver, aliases, media.listenerSdp()));
        }
    }

    /** Three times what the server can do, first in calls and then in changes, with emergency calls among it. */
    public void overload() throws IOException {
        run((server, driver, changes, calls) -> {
            overload("calls", server, driver, calls.ordinary(), 40, calls.emergency());
            overload("changes", server, driver, changes, 200, calls.emergency());
        });
    }

    private void overload(
            String name,
            ServerUnderTest server,
            LoadDriver driver,
            BenchmarkOperation work,
            int inFlight,
            BenchmarkOperation emergency)
            throws IOException {
        double peak = bench.saturate(server, driver, work, inFlight).perSecond();
        bench.progress("Overloading");
        LoadStatistics load = LoadGenerator.pace(driver, work, peak * 3, bench.time());
        LoadStatistics emergencies = LoadGenerator.pace(driver, emergency, 10, bench.time());
        LoadGenerator.finish(driver, bench.time());
        double atPeak = peak * bench.time().toMillis() / 1e3;
        double offered = load.sent() / atPeak;
        double useful = load.completed() / atPeak;
        LoadGenerator.finish(driver, Duration.ZERO, load, emergencies);
        bench.report("Overload by " + name + ", whose peak is", BenchmarkContext.number(peak, 0, "a second"));
        bench.report("  offered", BenchmarkContext.number(offered, 1, "times the peak"));
        bench.report("  useful throughput meanwhile", BenchmarkContext.number(100 * useful, 0, "% of the peak"));
        bench.report(
                "  emergency calls set up",
                emergencies.completed() + " of " + emergencies.begun() + ", " + emergencies.latency());
    }

    /** Changes, calls and policy swaps for a long time, and whether anything grows. */
    public void soak(Duration total) throws IOException {
        run((server, driver, changes, calls) -> {
            Duration interval = total.dividedBy(SOAK_SAMPLES);
            BenchmarkOperation swap = attempt -> {
                try {
                    server.swapPolicy();
                    attempt.completed();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            };
            for (int sample = 1; sample <= SOAK_SAMPLES; sample++) {
                bench.progress("Soaking");
                LoadStatistics changed = LoadGenerator.pace(driver, changes, 300, interval);
                LoadStatistics called = LoadGenerator.pace(driver, calls.ordinary(), 20, interval);
                LoadGenerator.finish(
                        driver, interval, changed, called, LoadGenerator.pace(driver, swap, 0.5, interval));
                bench.report(
                        "Soak, after " + interval.multipliedBy(sample).toSeconds() + " s and "
                                + server.policiesPutInForce() + " policy swaps",
                        server.liveHeap() + " MB of heap, " + server.threads() + " threads, "
                                + BenchmarkContext.number(server.database(), 1, "MB on disk, ")
                                + (changed.refused() + called.refused()) + " refused");
            }
        });
    }
}
