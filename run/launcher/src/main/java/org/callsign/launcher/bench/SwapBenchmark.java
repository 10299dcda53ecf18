package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Whether subscriptions, affiliations and aliases survive the deployment of a slow policy, an edit of the site and a
 * restart, with calls going on.
 */
public record SwapBenchmark(BenchmarkContext bench) {
    private static final int CALLS_PER_SECOND = 10;
    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    /** Something done to a server that makes it ask the policies again. */
    @FunctionalInterface
    private interface Disturbance {
        void apply(CallsignUnderTest server) throws IOException;
    }

    /** Each user watches a group and is affiliated to another. One in twenty holds a peer's alias. */
    public void slowPolicy() throws IOException {
        int users = bench.users();
        int aliases = Math.min(users / 5, 1_000);
        int atPeer = users / 20;
        try (ServerPair pair = new ServerPair(new BenchmarkSite(users, aliases, List.of()), bench);
                LoadDriver driver = new LoadDriver(pair.serving.port());
                BenchmarkTalker media = new BenchmarkTalker()) {
            bench.progress("Getting " + users + " users ready");
            Set<String> ended = new HashSet<>();
            driver.on("NOTIFY", notify -> {
                driver.accept(notify);
                if (!notify.header("Subscription-State").startsWith("active")) {
                    ended.add(notify.header("Call-ID"));
                }
            });
            BenchmarkClientSetup.logOn(driver, users);
            BenchmarkClientSetup.activate(driver, aliases);
            LoadGenerator.forEach(
                    driver,
                    atPeer,
                    (number, attempt) ->
                            BenchmarkClientSetup.activate(driver, users - 1 - number, ServerPair.ALIAS, attempt));
            LoadGenerator.forEach(
                    driver,
                    users,
                    (user, attempt) -> BenchmarkClientSetup.affiliate(
                            driver, user, List.of(BenchmarkSite.teamGroup(user, 0)), attempt));
            BenchmarkClientSetup.subscribe(driver, users, user -> BenchmarkSite.teamGroup(user, 1));
            BenchmarkOperation call = new AliasCalls(driver, aliases, media.listenerSdp()).ordinary();
            LoadGenerator.paced(driver, call, CALLS_PER_SECOND, bench.time());

            Trial trial = new Trial(bench, pair, driver, call, atPeer);
            trial.run(
                    "A policy of 10 ms is swapped in",
                    server -> server.deploy("slow.jar", PolicyJar.of(SlowPolicy.class)));
            trial.run("The site is edited", CallsignUnderTest::editSite);
            trial.run("Both servers are killed and started", CallsignUnderTest::restart);

            long holders = pair.serving.metrics.value("callsign_alias_holders")
                    + pair.owner.metrics.value("callsign_alias_holders");
            long expected = (long) aliases * BenchmarkSite.HOLDERS + atPeer;
            bench.report("  subscriptions lost", ended.size() + " of " + users);
            bench.report(
                    "  affiliations lost",
                    users - pair.serving.metrics.value("callsign_affiliations") + " of " + users);
            bench.report("  aliases lost", expected - holders + " of " + expected);
        }
    }

    private record Trial(
            BenchmarkContext bench, ServerPair pair, LoadDriver driver, BenchmarkOperation call, int atPeer) {
        /** Lasts until the policy has answered for every subscription. */
        void run(String what, Disturbance disturbance) throws IOException {
            bench.progress(what);
            long start = System.nanoTime();
            for (CallsignUnderTest server : pair.both()) {
                server.metrics.mark();
                disturbance.apply(server);
            }
            CompletableFuture<Void> asked = CompletableFuture.runAsync(() -> {
                pair.serving.metrics.awaitRise(allowed("dynamic-data"), bench.users(), TIMEOUT);
                pair.owner.metrics.awaitRise(allowed("alias-status"), atPeer, TIMEOUT);
            });
            LoadStatistics calls = LoadGenerator.paceWhile(driver, call, CALLS_PER_SECOND, () -> !asked.isDone());
            driver.runUntil(asked::isDone, TIMEOUT.multipliedBy(2));
            asked.join();
            double seconds = (System.nanoTime() - start) / 1e9;
            LoadGenerator.finish(driver, Duration.ZERO, calls);
            bench.report(
                    what,
                    "all asked again in " + BenchmarkContext.number(seconds, 0, "s") + "; calls refused: "
                            + calls.refusals());
            if (calls.refused() > 0) {
                bench.report("  the server's reasons", pair.serving.metrics.refusals());
            }
        }

        private static String allowed(String point) {
            return "callsign_policy_outcomes_total{outcome=\"allow\",point=\"" + point + "\"}";
        }
    }
}
