package org.callsign.launcher.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Scanner;
import java.util.stream.Stream;

/**
 * A {@link BenchmarkTalker} in a JVM of its own, on a real-time thread if the system allows that. It simulates
 * handsets, which are delayed neither by the load driver's garbage collector nor by the server's use of the cores.
 */
public final class TalkerProcess implements AutoCloseable {
    private final Process process;
    private final BufferedReader answers;
    private final PrintStream commands;
    private final boolean realTime;
    private final BenchmarkGroupCall.Sdps sdps;

    /** Each as {@link LoadStatistics#latency} writes it. */
    record Delays(String grants, String relay) {}

    TalkerProcess() throws IOException {
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-Xmn128m",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        TalkerProcess.class.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        answers = process.inputReader(UTF_8);
        commands = new PrintStream(process.getOutputStream(), true, UTF_8);
        realTime = Boolean.parseBoolean(answer());
        sdps = new BenchmarkGroupCall.Sdps(
                answer().replace("|", "\r\n"), answer().replace("|", "\r\n"), answer().replace("|", "\r\n"));
    }

    /** The other end. It talks once for each line of its input. */
    public static void main(String[] arguments) throws IOException {
        System.out.println(becomeRealTime());
        try (BenchmarkTalker talker = new BenchmarkTalker();
                Scanner input = new Scanner(System.in, UTF_8)) {
            BenchmarkGroupCall.Sdps sdps = talker.sdps();
            Stream.of(sdps.caller(), sdps.member(), sdps.lastMember())
                    .forEach(sdp -> System.out.println(sdp.replace("\r\n", "|")));
            while (input.hasNext()) {
                BenchmarkTalker.Delays delays = talker.talk(
                        input.nextInt(), input.nextInt(), input.nextInt(), Duration.ofMillis(input.nextLong()));
                System.out.println(delays.grants().latency());
                System.out.println(delays.relay().latency());
            }
        }
    }

    private static boolean becomeRealTime() {
        try {
            Path thread = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName();
            Process chrt = new ProcessBuilder("chrt", "--fifo", "--pid", "1", String.valueOf(thread)).start();
            return chrt.onExit().join().exitValue() == 0;
        } catch (IOException notLinux) {
            return false;
        }
    }

    /** If not, the delays include the talker's own waits for a core. */
    boolean realTime() {
        return realTime;
    }

    BenchmarkGroupCall.Sdps sdps() {
        return sdps;
    }

    /** Returns at once. */
    void beginTalking(BenchmarkGroupCall call, int listeners, Duration time) {
        commands.println(call.port("audio") + " " + call.port("application") + " " + listeners + " " + time.toMillis());
    }

    /** Waits until the talking has ended. */
    Delays delays() throws IOException {
        return new Delays(answer(), answer());
    }

    private String answer() throws IOException {
        String line = answers.readLine();
        if (line == null) {
            throw new IOException("the talker has failed, and has said why above");
        }
        return line;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
