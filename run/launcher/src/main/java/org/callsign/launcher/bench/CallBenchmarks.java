package org.callsign.launcher.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The benchmarks of calls. */
public record CallBenchmarks(Bench bench) {
    private static final int IN_FLIGHT = 40;
    private static final int LEISURELY = 100;

    /** First-to-answer calls to an alias, under a policy; what the policy adds; and the first call after a start. */
    public void aliasCalls() throws IOException {
        int aliases = Math.min(bench.users() / 4, 1_000);
        try (CallsignSubject server =
                        new CallsignSubject(new Population(aliases * 4, aliases, List.of()), bench.storeUrl());
                Driver driver = new Driver(server.port());
                Talker media = new Talker()) {
            Clients.logOn(driver, aliases * 4);
            Clients.activate(driver, aliases);
            Operation call = new AliasCalls(driver, aliases, media.listenerSdp()).ordinary();
            server.deployPolicy();
            Bench.Speed speed = bench.saturate(server, driver, call, IN_FLIGHT);
            bench.report("Calls to an alias with 3 holders and a policy", speed);
            double pace = Math.min(250, speed.perSecond() / 2);
            bench.report(
                    "  INVITE to last INVITE, at " + Bench.number(pace, 0, "a second"),
                    Load.paced(driver, call, pace, bench.time()).latency());
            double with = Load.paced(driver, call, LEISURELY, bench.time()).millisAt(50);
            server.removePolicy();
            double without = Load.paced(driver, call, LEISURELY, bench.time()).millisAt(50);
            bench.report("  the policy adds, at the median", Bench.number((with - without) * 1e3, 0, "us"));
            bench.report("Ready after a start", Bench.number(server.restart().toMillis() / 1e3, 2, "s"));
            long start = System.nanoTime();
            Tally first = Load.inFlight(call, 1, tally -> tally.begun() == 0);
            Load.finish(driver, Duration.ZERO, first);
            bench.report(
                    "  the first call, set up and cleared", Bench.number((System.nanoTime() - start) / 1e6, 0, "ms"));
        }
    }

    /** Inviting large groups; then talking in them, with the signalling quiet and busy. */
    public void groupCalls() throws IOException {
        List<Integer> sizes = Stream.of(10, 100, 1_000)
                .filter(size -> size * 2 < bench.users())
                .toList();
        try (CallsignSubject server = new CallsignSubject(new Population(bench.users(), 0, sizes), bench.storeUrl());
                Driver driver = new Driver(server.port())) {
            AffiliationChanges changes = bench.affiliated(driver, bench.users(), true);
            double peak = bench.saturate(server, driver, changes, 200).perSecond();
            for (int size : sizes) {
                // These users now keep the large group, so the load must leave them alone.
                changes.spare(size + 1);
                Clients.affiliate(driver, size + 1, List.of(Population.largeGroup(size)));
                bench.progress("Calling " + size + " members");
                bench.report(
                        "Group call: all " + size + " members invited",
                        Bench.number(medianInviting(driver, size), 0, "ms"));
                talk(driver, size, changes, List.of(peak / 10, peak / 2));
            }
        }
    }

    private static double medianInviting(Driver driver, int size) throws IOException {
        double[] times = new double[9];
        try (Talker talker = new Talker()) {
            for (int i = 0; i < times.length; i++) {
                GroupCall call = GroupCall.start(driver, size, talker.sdp(), talker.listenerSdp());
                times[i] = call.invitingMillis();
                call.end();
            }
        }
        Arrays.sort(times);
        return times[times.length / 2];
    }

    private void talk(Driver driver, int size, Operation changes, List<Double> paces) throws IOException {
        try (Talker talker = new Talker()) {
            GroupCall call = GroupCall.start(driver, size, talker.sdp(), talker.listenerSdp());
            talker.talk(call, size, bench.time().dividedBy(2));
            report("", talker.talk(call, size, bench.time()));
            for (double pace : paces) {
                CompletableFuture<Talker.Delays> busy = CompletableFuture.supplyAsync(
                        () -> {
                            try {
                                return talker.talk(call, size, bench.time());
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        },
                        task -> new Thread(task, "talker").start());
                Load.paced(driver, changes, pace, bench.time());
                report(", beside " + Bench.number(pace, 0, "changes a second"), busy.join());
            }
            call.end();
        }
    }

    private void report(String condition, Talker.Delays delays) {
        bench.report("  request to grant" + condition, delays.grants().latency());
        bench.report("  relay delay" + condition, delays.relay().latency());
    }
}
