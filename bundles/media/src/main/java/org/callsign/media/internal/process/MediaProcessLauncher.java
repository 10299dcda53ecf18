package org.callsign.media.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the media process, and takes its connections in a folder that only this user can enter. */
final class MediaProcessLauncher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MediaProcessLauncher.class);
    private static final Duration START_TIMEOUT = Duration.ofSeconds(30);

    private static final List<String> OPTIONS = List.of(
            // Relaying allocates nothing, so a small young generation is seldom collected, and quickly.
            "-XX:+UseSerialGC",
            "-Xms48m",
            "-Xmn16m",
            "-XX:MaxTenuringThreshold=1",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:-UsePerfData",
            // The time goes in system calls. The optimising compiler, and generated accessors, would only take a core.
            "-XX:TieredStopAtLevel=1",
            "-Dsun.reflect.inflationThreshold=" + Integer.MAX_VALUE,
            // The workers get priority over signalling if the system allows it. If it does not, no warning is needed.
            "-XX:-PrintWarnings",
            "-XX:ThreadPriorityPolicy=1",
            "-XX:CompilerThreadPriority=0");

    /** What these hold is meant for the server: a heap size, another collector, an agent with a port. */
    private static final List<String> NOT_INHERITED = List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private final Path folder;
    private final ServerSocketChannel listener;

    MediaProcessLauncher() throws IOException {
        listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        folder = Files.createTempDirectory("callsign-media");
    }

    Process start(MediaProcessProxy.Classes classes) throws IOException {
        Path socket = folder.resolve("socket");
        listener.bind(UnixDomainSocketAddress.of(socket)).configureBlocking(false);
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(OPTIONS);
        command.addAll(List.of("-cp", classes.pathIn(folder), MediaProcessMain.class.getName(), socket.toString()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        NOT_INHERITED.forEach(builder.environment()::remove);
        Process process = builder.start();
        MediaProcessProxy.inBackground("callsign-media-log", () -> log(process));
        return process;
    }

    /** The next connection that the process makes. */
    SocketChannel accept(Process process) throws IOException {
        try (Selector selector = Selector.open()) {
            listener.register(selector, SelectionKey.OP_ACCEPT);
            long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
            while (selector.select(50) == 0) {
                if (!process.isAlive()) {
                    throw new IOException("its process ended at once, with status " + process.exitValue());
                }
                if (System.nanoTime() - deadline > 0) {
                    throw new IOException("its process did not start within " + START_TIMEOUT.toSeconds() + " s");
                }
            }
            return listener.accept();
        }
    }

    /** The process has its class path open by now, so even a crash leaves nothing behind. */
    @Override
    public void close() throws IOException {
        listener.close();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }

    private static void log(Process process) {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            lines.lines().forEach(line -> LOG.warn("Media process: {}", line));
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("The media process's output has ended", e);
        }
    }
}
