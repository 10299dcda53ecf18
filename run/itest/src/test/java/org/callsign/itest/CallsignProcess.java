package org.callsign.itest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One run of the distribution's {@code bin/callsign}, or of any other command. Closing it kills it. */
public final class CallsignProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(120);

    private final Process process;
    private final Path output;

    public CallsignProcess(ProcessBuilder command) throws IOException {
        output = Files.createTempFile(Path.of("target").toAbsolutePath(), "process", ".log");
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().putIfAbsent("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        process = command.redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    /** Runs {@code callsign} with these arguments. */
    public static CallsignProcess run(Object... arguments) throws IOException {
        return new CallsignProcess(new ProcessBuilder(
                Stream.concat(Stream.of(Distribution.ROOT.resolve("bin/callsign")), Stream.of(arguments))
                        .map(Object::toString)
                        .toList()));
    }

    /** Starts a server, or starts it again after {@link #kill()}, and waits until it is ready. */
    public static CallsignProcess serve(TestHome home) throws IOException {
        return run("start", home.path()).awaitReady();
    }

    public CallsignProcess awaitReady() {
        return awaitOutput("Callsign is ready", 1);
    }

    /** Waits until the text has been printed so many times. Fails at once if the process ends first. */
    public CallsignProcess awaitOutput(String text, int times) {
        try {
            await().pollInterval(Duration.ofMillis(20))
                    .atMost(PATIENCE)
                    .until(() -> count(text) >= times || !process.isAlive());
        } finally {
            if (count(text) < times) {
                close();
                throw new AssertionError("\"" + text + "\" was not printed " + times + " time(s):\n" + output());
            }
        }
        return this;
    }

    /** Writes lines to its standard input. */
    public void type(String... lines) throws IOException {
        process.getOutputStream().write((String.join("\n", lines) + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    /** How often the text has been printed. */
    public int count(String text) {
        return output().split(Pattern.quote(text), -1).length - 1;
    }

    /** Standard output and standard error so far. */
    public String output() {
        try {
            return new String(Files.readAllBytes(output), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for the end, checks the exit status, and returns the output. */
    public String awaitExit(int status) throws InterruptedException {
        process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        close();
        assertThat(process.exitValue())
                .as("the exit status after:%n%s", output())
                .isEqualTo(status);
        return output();
    }

    /** Sends SIGTERM, and checks that the stop is clean. */
    public String stop() throws InterruptedException {
        process.destroy();
        return awaitExit(0);
    }

    /** Sends a signal such as STOP or CONT. */
    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    public List<ProcessHandle> children() {
        return process.children().toList();
    }

    /** As {@code kill -9}. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
