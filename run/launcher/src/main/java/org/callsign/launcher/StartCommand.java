package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.callsign.launcher.server.HomeFolders;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code callsign start}. */
@Command(name = "start", description = "Run the server in the foreground, until SIGTERM or Ctrl-C.")
final class StartCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "HOME",
            converter = HomeArgument.class,
            description = "The folder with site.yaml. Default: a copy of the example site.")
    private @Nullable Path home;

    @Override
    public Integer call() throws IOException {
        if (home == null) {
            home = HomeFolders.example();
            System.out.println("Serving a copy of the example site from " + home);
        }
        try (FelixServer server = FelixServer.start(home)) {
            Thread onSignal = new Thread(() -> Runtime.getRuntime().halt(stop(server)), "callsign-stop");
            Runtime.getRuntime().addShutdownHook(onSignal);
            try {
                server.awaitEnd();
            } catch (IOException e) {
                Runtime.getRuntime().removeShutdownHook(onSignal);
                throw e;
            }
        }
        return 0;
    }

    /**
     * The exit status. A signal is a success, although the JVM would report it. Any other stop is a failure, so that a
     * service manager starts the server again.
     */
    private static int stop(FelixServer server) {
        Optional<String> failure = ShutdownCause.failure();
        failure.ifPresent(cause -> System.out.println("Callsign is stopping, because " + cause));
        try {
            server.close();
            System.out.println("Callsign has stopped");
            return failure.isPresent() ? 1 : 0;
        } catch (IOException e) {
            System.err.println("callsign: " + e.getMessage());
            return 1;
        }
    }
}
