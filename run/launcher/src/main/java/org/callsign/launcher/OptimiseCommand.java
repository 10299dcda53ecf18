package org.callsign.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** {@code callsign optimise}: a trial start, at whose end the JVM writes a class data sharing archive. */
@Command(
        name = "optimise",
        description = "Make later starts quicker. Run it after installing Callsign or another Java.")
final class OptimiseCommand implements Callable<Integer> {
    @Override
    public Integer call() throws IOException, InterruptedException {
        Path archive = Installation.path("lib/classes.jsa");
        // The JVM cannot write an archive while it uses one.
        Files.deleteIfExists(archive);
        Path home = Files.createTempDirectory(Installation.path("lib"), "trial");
        try {
            Homes.create(home, Homes.exampleSiteOnFreePorts());
            startAndStop(home);
            Files.move(home.resolve("classes.jsa"), archive, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Homes.delete(home);
        }
        System.out.println("Wrote " + archive);
        return 0;
    }

    private static void startAndStop(Path home) throws IOException, InterruptedException {
        ProcessBuilder command =
                new ProcessBuilder(Installation.path("bin/callsign").toString(), "start", ".");
        command.environment().put("JAVA_OPTS", "-XX:ArchiveClassesAtExit=classes.jsa");
        Process server =
                command.directory(home.toFile()).redirectErrorStream(true).start();
        StringJoiner output = new StringJoiner("\n");
        try (BufferedReader lines = server.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                output.add(line);
                if (line.contains("Callsign is ready")) {
                    server.toHandle().destroy();
                }
            }
            if (server.waitFor() != 0) {
                throw new IOException("the trial start failed:\n" + output);
            }
        } finally {
            server.destroyForcibly();
        }
    }
}
