package org.callsign.launcher.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A server in a process of its own, which ends no later than this one. */
public final class ChildServer implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private final Process process;
    private final List<String> log = new ArrayList<>();
    private final Thread onExit = new Thread(this::stop, "callsign-child-stop");
    private boolean ended;

    /** @param javaOptions stand in for {@code JAVA_OPTS}; a path in them is relative to the home */
    public ChildServer(Path home, String javaOptions) throws IOException {
        ProcessBuilder command =
                new ProcessBuilder(Installation.path("bin/callsign").toString(), "start", ".");
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().put("JAVA_OPTS", javaOptions);
        process = command.directory(home.toFile()).redirectErrorStream(true).start();
        Runtime.getRuntime().addShutdownHook(onExit);
        new Thread(this::read, "callsign-child-log").start();
    }

    /** Waits for a line of its output that holds this text. */
    public synchronized String awaitLine(String text) throws IOException {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (true) {
            Optional<String> found =
                    log.stream().filter(line -> line.contains(text)).findFirst();
            long left = deadline - System.nanoTime();
            if (found.isPresent()) {
                return found.get();
            }
            if (ended || left <= 0) {
                throw new IOException("the server did not say \"" + text + "\". It said:\n" + output());
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IOException("interrupted while waiting for the server", e);
            }
        }
    }

    public synchronized String output() {
        return String.join("\n", log);
    }

    private void read() {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            lines.lines().forEach(line -> note(line, false));
            note("", true);
        } catch (IOException | UncheckedIOException e) {
            note(e.toString(), true);
        }
    }

    private synchronized void note(String line, boolean last) {
        log.add(line);
        ended = last;
        notifyAll();
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** As {@code kill -9}. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Sends SIGTERM, and gives the exit status. */
    int stop() {
        process.toHandle().destroy();
        process.onExit()
                .completeOnTimeout(process, TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .join();
        return process.destroyForcibly().onExit().join().exitValue();
    }

    @Override
    public void close() throws IOException {
        if (stop() != 0) {
            throw new IOException("the server did not stop cleanly. It said:\n" + output());
        }
    }
}
