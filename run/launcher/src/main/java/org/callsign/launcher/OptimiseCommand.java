package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.Callable;
import org.callsign.launcher.server.ChildServer;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.launcher.server.Installation;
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
            HomeFolders.create(home, HomeFolders.exampleSiteOnFreePorts(FreePorts::next));
            try (ChildServer trial = new ChildServer(home, "-XX:ArchiveClassesAtExit=classes.jsa")) {
                trial.awaitLine("Callsign is ready");
            }
            Files.move(home.resolve("classes.jsa"), archive, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            HomeFolders.delete(home);
        }
        System.out.println("Wrote " + archive);
        return 0;
    }
}
