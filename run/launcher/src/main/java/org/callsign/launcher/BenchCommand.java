package org.callsign.launcher;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.callsign.launcher.bench.BenchmarkContext;
import org.callsign.launcher.bench.CallBenchmarks;
import org.callsign.launcher.bench.FanOutBenchmarks;
import org.callsign.launcher.bench.GroupBenchmarks;
import org.callsign.launcher.bench.PresenceBenchmarks;
import org.callsign.launcher.bench.StressBenchmarks;
import org.callsign.launcher.bench.SwapBenchmark;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code callsign bench}. */
@Command(
        name = "bench",
        description = "Start servers on loopback, load them over real sockets, and report the figures.")
final class BenchCommand implements Callable<Integer> {
    /** Spelt as they are typed. */
    enum Benchmark {
        affiliation,
        calls,
        groups,
        scale,
        overload,
        swap,
        fanout,
        peer,
        soak
    }

    @Parameters(
            paramLabel = "NAME",
            defaultValue = "affiliation,calls,groups",
            split = ",",
            description = "Any of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    List<Benchmark> benchmarks = List.of();

    @Option(
            names = "--users",
            defaultValue = "10000",
            description = "Default: ${DEFAULT-VALUE}; scale has ten times as many.")
    int users;

    @Option(
            names = "--seconds",
            defaultValue = "10",
            description = "The length of each measurement. Default: ${DEFAULT-VALUE}.")
    int seconds;

    @Option(
            names = "--soak-seconds",
            defaultValue = "1200",
            description = "The length of the soak. Default: ${DEFAULT-VALUE}.")
    int soakSeconds;

    @Option(
            names = "--store",
            paramLabel = "URL",
            description = "A scratch PostgreSQL database to use in place of SQLite.")
    Optional<String> store = Optional.empty();

    @Option(names = "--kamailio", description = "Run Kamailio under the same affiliation load, and print the ratios.")
    boolean kamailio;

    @Override
    public Integer call() throws IOException {
        if (users < 400 || seconds < 1 || soakSeconds < 10) {
            throw new IllegalArgumentException(
                    "--users must be 400 or more, --seconds 1 or more, and --soak-seconds 10 or more");
        }
        BenchmarkContext bench = new BenchmarkContext(
                users, Duration.ofSeconds(seconds), store, FreePorts::next, kamailio, System.out, Ansi.AUTO.enabled());
        try {
            for (Benchmark benchmark : benchmarks) {
                switch (benchmark) {
                    case affiliation -> new PresenceBenchmarks(bench).affiliation();
                    case scale -> new PresenceBenchmarks(bench).scale();
                    case calls -> new CallBenchmarks(bench).aliasCalls();
                    case groups -> new GroupBenchmarks(bench).groupCalls();
                    case overload -> new StressBenchmarks(bench).overload();
                    case swap -> new SwapBenchmark(bench).slowPolicy();
                    case fanout -> new FanOutBenchmarks(bench).watchedGroup();
                    case peer -> new FanOutBenchmarks(bench).crowdAtPeer();
                    case soak -> new StressBenchmarks(bench).soak(Duration.ofSeconds(soakSeconds));
                }
            }
        } catch (IllegalStateException wrongAnswer) {
            throw new IOException("the server gave a wrong answer: " + wrongAnswer.getMessage(), wrongAnswer);
        }
        return 0;
    }
}
