package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Whether standing state outlives a slow policy's arrival, an edit of the site and a restart, with calls going on. */
public record SwapBenchmark(Bench bench) {
    private static final int CALLS_PER_SECOND = 10;
    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    /** Something done to a server that makes it ask the policies again. */
    @FunctionalInterface
    private interface Disturbance {
        void apply(CallsignSubject server) throws IOException;
    }

    /** Each user watches a group and is affiliated to another. One in twenty holds a peer's alias. */
    public void slowPolicy() throws IOException {
        int users = bench.users();
        int aliases = Math.min(users / 5, 1_000);
        int atPeer = users / 20;
        try (ServerPair pair = new ServerPair(new Population(users, aliases, List.of()), bench.storeUrl());
                Driver driver = new Driver(pair.serving.port());
                Talker media = new Talker()) {
            bench.progress("Getting " + users + " users ready");
            Set<String> ended = new HashSet<>();
            driver.on("NOTIFY", notify -> {
                driver.accept(notify);
                if (!notify.header("Subscription-State").startsWith("active")) {
                    ended.add(notify.header("Call-ID"));
                }
            });
            Clients.logOn(driver, users);
            Clients.activate(driver, aliases);
            Load.forEach(
                    driver,
                    atPeer,
                    (number, attempt) -> Clients.activate(driver, users - 1 - number, ServerPair.ALIAS, attempt));
            Load.forEach(
                    driver,
                    users,
                    (user, attempt) ->
                            Clients.affiliate(driver, user, List.of(Population.crewGroup(user, 0)), attempt));
            Clients.subscribe(driver, users, user -> Population.crewGroup(user, 1));
            Operation call = new AliasCalls(driver, aliases, media.listenerSdp()).ordinary();
            Load.paced(driver, call, CALLS_PER_SECOND, bench.time());

            Trial trial = new Trial(bench, pair, driver, call, atPeer);
            trial.run(
                    "A policy of 10 ms is swapped in",
                    server -> server.deploy("slow.jar", PolicyJar.of(SlowPolicy.class)));
            trial.run("The site is edited", CallsignSubject::editSite);
            trial.run("Both servers are killed and started", CallsignSubject::restart);

            long holders = pair.serving.metrics.value("callsign_alias_holders")
                    + pair.owner.metrics.value("callsign_alias_holders");
            long expected = (long) aliases * Population.HOLDERS + atPeer;
            bench.report("  subscriptions lost", ended.size() + " of " + users);
            bench.report(
                    "  affiliations lost",
                    users - pair.serving.metrics.value("callsign_affiliations") + " of " + users);
            bench.report("  aliases lost", expected - holders + " of " + expected);
        }
    }

    private record Trial(Bench bench, ServerPair pair, Driver driver, Operation call, int atPeer) {
        /** Lasts until the policy has answered for every subscription. */
        void run(String what, Disturbance disturbance) throws IOException {
            bench.progress(what);
            long start = System.nanoTime();
            for (CallsignSubject server : pair.both()) {
                server.metrics.mark();
                disturbance.apply(server);
            }
            CompletableFuture<Void> asked = CompletableFuture.runAsync(() -> {
                pair.serving.metrics.awaitRise(allowed("dynamic-data"), bench.users(), TIMEOUT);
                pair.owner.metrics.awaitRise(allowed("alias-status"), atPeer, TIMEOUT);
            });
            Tally calls = Load.paceWhile(driver, call, CALLS_PER_SECOND, () -> !asked.isDone());
            driver.runUntil(asked::isDone, TIMEOUT.multipliedBy(2));
            asked.join();
            double seconds = (System.nanoTime() - start) / 1e9;
            Load.finish(driver, Duration.ZERO, calls);
            bench.report(
                    what,
                    "all asked again in " + Bench.number(seconds, 0, "s") + "; calls refused: " + calls.refusals());
            if (calls.refused() > 0) {
                bench.report("  the server's reasons", pair.serving.metrics.refusals());
            }
        }

        private static String allowed(String point) {
            return "callsign_policy_outcomes_total{outcome=\"allow\",point=\"" + point + "\"}";
        }
    }
}
