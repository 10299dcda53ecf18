package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The benchmarks of group calls: inviting the members, and talking to them with the signalling quiet and busy. */
public record GroupBenchmarks(BenchmarkContext bench) {
    /** The size that the goal is for, and that is tried under every kind of load. */
    private static final int USUAL = 100;

    /** Signalling that goes on for one measurement, and returns a description of itself. */
    private interface BackgroundLoad {
        String run() throws IOException;
    }

    public void groupCalls() throws IOException {
        List<Integer> sizes = Stream.of(10, USUAL, 1_000)
                .filter(size -> size * 2 < bench.users())
                .toList();
        int aliases = Math.min(bench.users() / 4, 250);
        try (CallsignUnderTest server = new CallsignUnderTest(new BenchmarkSite(bench.users(), aliases, sizes), bench);
                LoadDriver driver = new LoadDriver(server.port());
                BenchmarkTalker silent = new BenchmarkTalker()) {
            AffiliationChanges changes = bench.affiliated(driver, bench.users(), true);
            BenchmarkClientSetup.activate(driver, aliases);
            // Made anew for each use, as a group call takes over the driver's handlers.
            Supplier<BenchmarkOperation> calls = () -> new AliasCalls(driver, aliases, silent.listenerSdp()).ordinary();
            double peak = bench.saturate(server, driver, changes, PresenceBenchmarks.IN_FLIGHT)
                    .perSecond();
            double callPeak = bench.saturate(server, driver, calls.get(), CallBenchmarks.IN_FLIGHT)
                    .perSecond();
            Duration time = bench.time();
            BackgroundLoad half = () -> beside(LoadGenerator.paced(driver, changes, peak / 2, time), "changes");
            List<BackgroundLoad> all = List.of(
                    half,
                    () -> beside(LoadGenerator.paced(driver, calls.get(), callPeak / 2, time), "calls"),
                    () -> beside(
                            LoadGenerator.saturate(driver, changes, PresenceBenchmarks.IN_FLIGHT, time), "changes"),
                    () -> beside(LoadGenerator.saturate(driver, calls.get(), CallBenchmarks.IN_FLIGHT, time), "calls"));
            for (int size : sizes) {
                // These users now keep the large group, so the load must leave them alone.
                changes.exclude(size + 1);
                BenchmarkClientSetup.affiliate(driver, size + 1, List.of(BenchmarkSite.largeGroup(size)));
                bench.progress("Calling " + size + " members");
                bench.report(
                        "Group call: all " + size + " members invited",
                        BenchmarkContext.number(medianInviting(driver, size, silent), 0, "ms"));
                talk(driver, size, size == USUAL ? all : List.of(half));
            }
        }
    }

    private static String beside(LoadStatistics load, String what) {
        return ", beside " + BenchmarkContext.number(load.perSecond(), 0, what + " a second");
    }

    private static double medianInviting(LoadDriver driver, int size, BenchmarkTalker media) throws IOException {
        double[] times = new double[9];
        for (int i = 0; i < times.length; i++) {
            BenchmarkGroupCall call = BenchmarkGroupCall.start(driver, size, media.sdps());
            times[i] = call.invitingMillis();
            call.end();
        }
        Arrays.sort(times);
        return times[times.length / 2];
    }

    private void talk(LoadDriver driver, int size, List<BackgroundLoad> loads) throws IOException {
        try (TalkerProcess talker = new TalkerProcess()) {
            BenchmarkGroupCall call = BenchmarkGroupCall.start(driver, size, talker.sdps());
            if (!talker.realTime()) {
                bench.report("  with the talker's own waits for a core", "(chrt --fifo is not allowed)");
            }
            talker.beginTalking(call, size, bench.time().dividedBy(2));
            talker.delays();
            talker.beginTalking(call, size, bench.time());
            report("", talker.delays());
            for (BackgroundLoad load : loads) {
                talker.beginTalking(call, size, bench.time());
                report(load.run(), talker.delays());
            }
            call.end();
        }
    }

    private void report(String condition, TalkerProcess.Delays delays) {
        bench.report("  request to grant" + condition, delays.grants());
        bench.report("  relay delay" + condition, delays.relay());
    }
}
