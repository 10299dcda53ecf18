package org.callsign.launcher.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.callsign.launcher.server.ChildServer;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.launcher.server.Installation;
import org.callsign.launcher.server.PortSource;

/** Callsign as it is shipped, with a home of its own. */
final class CallsignUnderTest implements ServerUnderTest {
    private static final String POLICY = "org.callsign.examples.organisation.jar";

    final MetricsClient metrics;

    private final Path home = Files.createTempDirectory("callsign-bench");
    private final int port;
    private ChildServer server;
    private int swaps;

    /** Where a server will be, which its peers must know beforehand. */
    record Address(String domain, String controlling, int port) {
        /** The controlling PSI names the server in a shared database, so each is new. */
        static Address in(String domain, PortSource ports) throws IOException {
            return new Address(domain, "sip:bench-" + System.nanoTime() + "@" + domain, ports.next());
        }
    }

    CallsignUnderTest(BenchmarkSite benchmarkSite, BenchmarkContext bench) throws IOException {
        this(Address.in(BenchmarkSite.DOMAIN, bench.ports()), benchmarkSite.entries(), bench);
    }

    CallsignUnderTest(Address address, String entries, BenchmarkContext bench) throws IOException {
        port = address.port();
        metrics = new MetricsClient(bench.ports().next());
        HomeFolders.create(
                home,
                """
                domain: %s
                psi: {controlling: "%s"}
                sip: {listen: ["udp:127.0.0.1:%d", "tcp:127.0.0.1:%3$d"], trusted: [127.0.0.1]}
                """.formatted(address.domain(), address.controlling(), port)
                        + metrics.section()
                        + bench.storeUrl()
                                .map(url -> "store: {url: '" + url.replace("'", "''") + "'}\n")
                                .orElse("")
                        + entries);
        server = start(home);
    }

    private static ChildServer start(Path home) throws IOException {
        ChildServer started = new ChildServer(home, Objects.toString(System.getenv("JAVA_OPTS"), ""));
        started.awaitLine("Callsign is ready");
        return started;
    }

    /** Kills it, and gives the time from its new start until it is ready. */
    Duration restart() throws IOException {
        server.kill();
        metrics.restarted();
        long start = System.nanoTime();
        server = start(home);
        return Duration.ofNanos(System.nanoTime() - start);
    }

    /** Changes a setting that no benchmark depends on. */
    void editSite() throws IOException {
        Files.writeString(home.resolve("site.yaml"), "service: {max-list-entries: 999}\n", StandardOpenOption.APPEND);
    }

    void deploy(String name, byte[] jar) throws IOException {
        Path copy = Files.write(home.resolve(name), jar);
        Files.move(copy, home.resolve("deploy").resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Puts the organisation policy in force, and waits for that. */
    void deployPolicy() throws IOException {
        swapPolicy();
        server.awaitLine(POLICY + " is in force");
    }

    void removePolicy() throws IOException {
        Files.delete(home.resolve("deploy/" + POLICY));
        server.awaitLine(POLICY + " is removed");
    }

    /** Copies the policy in, with a zip comment that makes it another file than the last. */
    void swapPolicy() throws IOException {
        byte[] jar = Files.readAllBytes(Installation.path("policies/" + POLICY));
        byte[] comment = Integer.toString(++swaps).getBytes(UTF_8);
        ByteBuffer marked = ByteBuffer.allocate(jar.length + comment.length)
                .put(jar, 0, jar.length - 2)
                .put((byte) comment.length)
                .put((byte) 0)
                .put(comment);
        deploy(POLICY, marked.array());
    }

    long policiesPutInForce() {
        return server.output()
                .lines()
                .filter(line -> line.contains(POLICY + " is in force"))
                .count();
    }

    /** The heap in use after a full collection, in MB. This needs a JDK. */
    long liveHeap() throws IOException {
        List<String> histogram = jcmd("GC.class_histogram");
        String total = histogram.get(histogram.size() - 1);
        return Long.parseLong(total.substring(total.lastIndexOf(' ') + 1)) / 1_000_000;
    }

    long threads() throws IOException {
        return jcmd("Thread.print").stream()
                .filter(line -> line.startsWith("\""))
                .count();
    }

    /** The size of the SQLite files, in MB. */
    double database() throws IOException {
        try (Stream<Path> files = Files.list(home.resolve("data"))) {
            return files.filter(file -> file.getFileName().toString().contains(".db"))
                            .mapToLong(file -> file.toFile().length())
                            .sum()
                    / 1e6;
        }
    }

    private List<String> jcmd(String command) throws IOException {
        String tool = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process process = new ProcessBuilder(tool, Long.toString(process().pid()), command).start();
        return new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public ProcessHandle process() {
        return server.handle();
    }

    @Override
    public void close() throws IOException {
        server.close();
        HomeFolders.delete(home);
    }
}
