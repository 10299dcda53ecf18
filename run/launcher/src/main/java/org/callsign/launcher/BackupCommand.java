package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.store.Backups;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code callsign backup}. */
@Command(name = "backup", description = "Copy the server's stored state to a file. The server may be running.")
final class BackupCommand implements Callable<Integer> {
    @Parameters(
            index = "0",
            paramLabel = "HOME",
            converter = HomeArgument.class,
            description = "The folder with site.yaml.")
    private Path home;

    @Parameters(index = "1", paramLabel = "FILE", description = "The backup to write. It must not exist yet.")
    private Path file;

    @Override
    public Integer call() throws IOException {
        long rows = Backups.backup(HomeFolders.store(home), file);
        System.out.println("Wrote " + rows + " rows to " + file);
        return 0;
    }
}
