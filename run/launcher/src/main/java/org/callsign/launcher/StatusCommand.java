package org.callsign.launcher;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code callsign status}. */
@Command(name = "status", description = "Show a running server's health, counts and policies. Exit 0 if it is ready.")
final class StatusCommand implements Callable<Integer> {
    @Mixin
    private final RunningServer server = new RunningServer();

    @Override
    public Integer call() throws IOException {
        return Set.of("up", "degraded")
                        .contains(server.ask("status", null).path("status").asText())
                ? 0
                : 1;
    }
}
