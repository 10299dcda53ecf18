package org.callsign.launcher;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import org.callsign.launcher.server.Installation;
import org.callsign.site.InvalidSiteException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The command. A subcommand refuses by throwing an exception whose message is meant for the operator. */
@Command(
        name = "callsign",
        description = "An MCPTT server made of OSGi bundles.",
        mixinStandardHelpOptions = true,
        versionProvider = Callsign.Version.class,
        scope = ScopeType.INHERIT,
        subcommands = {
            StartCommand.class,
            StatusCommand.class,
            CheckCommand.class,
            DemoCommand.class,
            ClientCommand.class,
            BenchCommand.class,
            InitCommand.class,
            PolicyCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            OptimiseCommand.class,
        })
public final class Callsign {
    private Callsign() {}

    public static void main(String[] args) {
        // Outside the framework Pax Logging has no back end, and would print everything.
        System.getProperties().putIfAbsent("org.ops4j.pax.logging.DefaultServiceLog.level", "WARN");
        System.exit(new CommandLine(new Callsign())
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler(Callsign::refuse)
                .execute(args));
    }

    private static int refuse(Exception thrown, CommandLine command, ParseResult parsed) throws Exception {
        Exception e = thrown instanceof UncheckedIOException unchecked ? requireNonNull(unchecked.getCause()) : thrown;
        if (e instanceof InvalidSiteException) {
            command.getErr().println(e.getMessage());
        } else if (e instanceof IOException || e instanceof IllegalArgumentException) {
            command.getErr().println("callsign: " + e.getMessage() + explanation(e));
        } else {
            throw e;
        }
        return 1;
    }

    /** The message of each of these is a bare path. */
    private static String explanation(Exception e) {
        if (e instanceof AccessDeniedException) {
            return ": permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return ": a file of that name is in the way";
        }
        return e instanceof NoSuchFileException ? ": no such file or folder" : "";
    }

    /** The version in the launcher's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Callsign " + Installation.version()};
        }
    }
}
