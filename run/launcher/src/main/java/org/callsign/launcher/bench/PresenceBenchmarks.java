package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** The benchmarks of affiliation. */
public record PresenceBenchmarks(BenchmarkContext bench) {
    static final int IN_FLIGHT = 200;

    /** A change through to its NOTIFY; beside Kamailio if asked. */
    public void affiliation() throws IOException {
        BenchmarkContext.Speed own;
        try (CallsignUnderTest server = new CallsignUnderTest(BenchmarkSite.of(bench.users()), bench)) {
            own = measure("Callsign, on " + (bench.storeUrl().isPresent() ? "PostgreSQL" : "SQLite"), server, true);
            bench.report("  live heap", server.liveHeap() + " MB");
        }
        if (bench.kamailio()) {
            try (KamailioUnderTest server = new KamailioUnderTest(bench.ports().next(), bench.storeUrl())) {
                BenchmarkContext.Speed other = measure(
                        "Kamailio, " + (bench.storeUrl().isPresent() ? "on PostgreSQL" : "in memory"), server, false);
                bench.report(
                        "Callsign's throughput",
                        BenchmarkContext.number(own.perSecond() / other.perSecond(), 2, "times Kamailio's"));
                bench.report(
                        "Callsign's CPU for each change",
                        BenchmarkContext.number(own.cpuMicros() / other.cpuMicros(), 2, "times Kamailio's"));
            }
        }
    }

    private BenchmarkContext.Speed measure(String name, ServerUnderTest server, boolean mcptt) throws IOException {
        try (LoadDriver driver = new LoadDriver(server.port())) {
            AffiliationChanges changes = bench.affiliated(driver, bench.users(), mcptt);
            BenchmarkContext.Speed speed = bench.saturate(server, driver, changes, IN_FLIGHT);
            bench.report("Affiliation changes: " + name, speed);
            bench.report(
                    "  at half that pace",
                    LoadGenerator.paced(driver, changes, speed.perSecond() / 2, bench.time())
                            .latency());
            return speed;
        }
    }

    /** Ten times the users: memory, restart, and the cost of a change. */
    public void scale() throws IOException {
        int users = bench.users() * 10;
        try (CallsignUnderTest server = new CallsignUnderTest(BenchmarkSite.of(users), bench);
                LoadDriver driver = new LoadDriver(server.port())) {
            AffiliationChanges changes = bench.affiliated(driver, users, true);
            bench.report(
                    "Affiliation changes, " + BenchmarkContext.number(users, 0, "users"),
                    bench.saturate(server, driver, changes, IN_FLIGHT));
            bench.progress("Waiting for the transactions to end");
            LoadGenerator.finish(
                    driver, Collections.min(List.of(bench.time().multipliedBy(4), Duration.ofSeconds(35))));
            bench.report("  live heap", server.liveHeap() + " MB");
            bench.progress("Restarting");
            bench.report(
                    "  ready again after kill -9",
                    BenchmarkContext.number(server.restart().toMillis() / 1e3, 1, "s"));
            long ready = System.nanoTime();
            bench.progress("Checking that nothing was lost");
            List<String> lost = changes.lostAfterCrash(Duration.ofMinutes(3));
            if (!lost.isEmpty()) {
                throw new IllegalStateException(lost.size() + " users lost a change, among them " + lost.get(0));
            }
            bench.report(
                    "  every subscriber notified, and nothing lost",
                    BenchmarkContext.number((System.nanoTime() - ready) / 1e9, 1, "s later"));
        }
    }
}
