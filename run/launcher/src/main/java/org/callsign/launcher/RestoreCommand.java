package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.store.Backups;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code callsign restore}. */
@Command(name = "restore", description = "Load a backup into the store that a site names. The server must be stopped.")
final class RestoreCommand implements Callable<Integer> {
    @Parameters(
            index = "0",
            paramLabel = "HOME",
            converter = HomeArgument.class,
            description = "The folder with site.yaml.")
    private Path home;

    @Parameters(index = "1", paramLabel = "FILE", description = "A file that `callsign backup` wrote.")
    private Path file;

    @Option(names = "--replace", description = "Discard the state that the store already holds.")
    private boolean replace;

    @Override
    public Integer call() throws IOException {
        HomeFolders.prepare(home);
        long rows = Backups.restore(HomeFolders.store(home), file, replace);
        System.out.println("Restored " + rows + " rows from " + file);
        return 0;
    }
}
