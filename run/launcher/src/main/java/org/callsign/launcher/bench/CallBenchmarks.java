package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The benchmark of calls to an alias. */
public record CallBenchmarks(Bench bench) {
    static final int IN_FLIGHT = 40;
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
}
