package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;

/** The benchmarks in which one event causes very many requests: to subscribers, or to a peer. */
public record FanOutBenchmarks(BenchmarkContext bench) {
    private static final int AFFILIATIONS_PER_SECOND = 50;
    private static final int CALLS_PER_SECOND = 10;
    private static final int ALIASES = 50;
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    /** All members of a group watch it and affiliate, while others make calls. Half the size shows how bytes grow. */
    public void watchedGroup() throws IOException {
        long half = watchedGroup(bench.users() / 20);
        long whole = watchedGroup(bench.users() / 10);
        bench.report(
                "  bytes, against a group of half the size",
                BenchmarkContext.number((double) whole / half, 1, "times"));
    }

    private long watchedGroup(int size) throws IOException {
        String group = BenchmarkSite.largeGroup(size);
        int users = Math.max(size + 1, ALIASES * (BenchmarkSite.HOLDERS + 1));
        try (CallsignUnderTest server = new CallsignUnderTest(new BenchmarkSite(users, ALIASES, List.of(size)), bench);
                LoadDriver driver = new LoadDriver(server.port());
                BenchmarkTalker media = new BenchmarkTalker()) {
            bench.progress("Getting " + size + " watchers ready");
            BenchmarkClientSetup.logOn(driver, users);
            BenchmarkClientSetup.activate(driver, ALIASES);
            BenchmarkOperation call = new AliasCalls(driver, ALIASES, media.listenerSdp()).ordinary();
            LoadGenerator.paced(driver, call, CALLS_PER_SECOND, bench.time());
            try (GroupWatchers watchers = new GroupWatchers(driver, server.port(), size, group)) {
                watchers.subscribe(driver);
                bench.progress("Affiliating");
                Duration time = Duration.ofMillis(size * 1000L / AFFILIATIONS_PER_SECOND);
                PrimitiveIterator.OfInt members = IntStream.range(0, size).iterator();
                BenchmarkOperation affiliate =
                        attempt -> BenchmarkClientSetup.affiliate(driver, members.nextInt(), List.of(group), attempt);
                LoadStatistics changes =
                        LoadGenerator.paceWhile(driver, affiliate, AFFILIATIONS_PER_SECOND, members::hasNext);
                LoadStatistics calls =
                        LoadGenerator.paceWhile(driver, call, CALLS_PER_SECOND, () -> !watchers.allHaveSeen(size));
                driver.runUntil(() -> changes.completed() == size, time.plus(TIMEOUT));
                long lastChange = System.nanoTime();
                driver.runUntil(() -> watchers.allHaveSeen(size), TIMEOUT);
                double late = (System.nanoTime() - lastChange) / 1e9;
                LoadGenerator.finish(driver, Duration.ZERO, calls);

                bench.report(
                        size + " watchers of their group, who affiliate",
                        BenchmarkContext.number(watchers.bytes() / 1e6, 0, "MB sent"));
                bench.report("  all have the final state after", BenchmarkContext.number(late, 1, "s"));
                bench.report("  other calls refused", calls.refusals() + ", " + calls.latency());
                return watchers.bytes();
            }
        }
    }

    /** Half of the users affiliate to a peer's group in the same instant. */
    public void crowdAtPeer() throws IOException {
        int users = bench.users() / 2;
        try (ServerPair pair = new ServerPair(BenchmarkSite.of(users), bench);
                LoadDriver driver = new LoadDriver(pair.serving.port())) {
            bench.progress("Getting " + users + " users ready");
            BenchmarkClientSetup.logOn(driver, users);
            BitSet pending = new BitSet();
            BitSet affiliated = new BitSet();
            BitSet rolledBack = new BitSet();
            driver.on("NOTIFY", notify -> {
                driver.accept(notify);
                if (notify.text().contains("\"affiliated\"")) {
                    affiliated.set(notify.user());
                } else if (notify.text().contains(ServerPair.GROUP)) {
                    pending.set(notify.user());
                } else if (pending.get(notify.user()) || notify.text().contains("p-id>")) {
                    rolledBack.set(notify.user());
                }
            });
            BenchmarkClientSetup.subscribe(driver, users, BenchmarkSite::user);

            bench.progress("Affiliating");
            long start = System.nanoTime();
            LoadStatistics published = new LoadStatistics();
            for (int user = 0; user < users; user++) {
                BenchmarkClientSetup.affiliate(driver, user, List.of(ServerPair.GROUP), published.attempt(start));
            }
            driver.runUntil(() -> affiliated.cardinality() + rolledBack.cardinality() >= users, TIMEOUT);
            double seconds = (System.nanoTime() - start) / 1e9;

            bench.report(
                    users + " users affiliate at once to a peer's group", BenchmarkContext.number(seconds, 1, "s"));
            bench.report("  rolled back", rolledBack.cardinality());
            bench.report("  held by the owner", pair.owner.metrics.value("callsign_affiliations"));
        }
    }
}
