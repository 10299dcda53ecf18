package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The benchmark of calls to an alias. */
public record CallBenchmarks(BenchmarkContext bench) {
    static final int IN_FLIGHT = 40;
    private static final int LOW_RATE = 100;

    /** First-to-answer calls to an alias, under a policy; what the policy adds; and the first call after a start. */
    public void aliasCalls() throws IOException {
        int aliases = Math.min(bench.users() / 4, 1_000);
        try (CallsignUnderTest server =
                        new CallsignUnderTest(new BenchmarkSite(aliases * 4, aliases, List.of()), bench);
                LoadDriver driver = new LoadDriver(server.port());
                BenchmarkTalker media = new BenchmarkTalker()) {
            BenchmarkClientSetup.logOn(driver, aliases * 4);
            BenchmarkClientSetup.activate(driver, aliases);
            BenchmarkOperation call = new AliasCalls(driver, aliases, media.listenerSdp()).ordinary();
            server.deployPolicy();
            BenchmarkContext.Speed speed = bench.saturate(server, driver, call, IN_FLIGHT);
            bench.report("Calls to an alias with 3 holders and a policy", speed);
            double pace = Math.min(250, speed.perSecond() / 2);
            bench.report(
                    "  INVITE to last INVITE, at " + BenchmarkContext.number(pace, 0, "a second"),
                    LoadGenerator.paced(driver, call, pace, bench.time()).latency());
            double with =
                    LoadGenerator.paced(driver, call, LOW_RATE, bench.time()).millisAt(50);
            server.removePolicy();
            double without =
                    LoadGenerator.paced(driver, call, LOW_RATE, bench.time()).millisAt(50);
            bench.report("  the policy adds, at the median", BenchmarkContext.number((with - without) * 1e3, 0, "us"));
            bench.report(
                    "Ready after a start",
                    BenchmarkContext.number(server.restart().toMillis() / 1e3, 2, "s"));
            long start = System.nanoTime();
            LoadStatistics first = LoadGenerator.inFlight(call, 1, load -> load.begun() == 0);
            LoadGenerator.finish(driver, Duration.ZERO, first);
            bench.report(
                    "  the first call, set up and cleared",
                    BenchmarkContext.number((System.nanoTime() - start) / 1e6, 0, "ms"));
        }
    }
}
