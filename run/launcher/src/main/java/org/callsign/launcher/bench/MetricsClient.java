package org.callsign.launcher.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLConnection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/** Reads a server's {@code /metrics}. */
final class MetricsClient {
    private static final long POLL_NANOS = Duration.ofMillis(500).toNanos();

    private final int port;
    private final String token = UUID.randomUUID().toString();
    private Map<String, Long> marked = Map.of();

    MetricsClient(int port) {
        this.port = port;
    }

    /** The {@code admin} section of the server's site. */
    String section() {
        return "admin: {listen: \"127.0.0.1:" + port + "\", token: \"" + token + "\"}\n";
    }

    /** @param series a name with its labels, as the server writes them */
    long value(String series) throws IOException {
        return read().getOrDefault(series, 0L);
    }

    /** What the server says that it has refused since it started, and why. */
    List<String> refusals() throws IOException {
        String name = "callsign_refusals_total";
        return read().entrySet().stream()
                .filter(series -> series.getKey().startsWith(name))
                .map(series -> series.getValue() + " " + series.getKey().substring(name.length()))
                .toList();
    }

    /** Makes {@link #awaitRise} count from the present values. */
    void mark() throws IOException {
        marked = read();
    }

    /** Counters start from nothing in a new process. */
    void restarted() {
        marked = Map.of();
    }

    /** Waits until a counter has risen so much since the mark. */
    void awaitRise(String series, long rise, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        try {
            while (value(series) - marked.getOrDefault(series, 0L) < rise) {
                if (System.nanoTime() > deadline) {
                    throw new IllegalStateException(series + " did not rise by " + rise);
                }
                LockSupport.parkNanos(POLL_NANOS);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, Long> read() throws IOException {
        URLConnection request =
                URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openConnection();
        request.setRequestProperty("Authorization", "Bearer " + token);
        try (InputStream text = request.getInputStream()) {
            return new String(text.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("callsign_"))
                    .collect(toMap(line -> line.substring(0, line.lastIndexOf(' ')), line ->
                            (long) Double.parseDouble(line.substring(line.lastIndexOf(' ')))));
        }
    }
}
