package org.callsign.launcher;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code callsign policy rollback}. */
@Command(name = "rollback", description = "Put back a policy's previous jar, in a running server.")
final class PolicyRollbackCommand implements Callable<Integer> {
    @Mixin
    private final RunningServer server = new RunningServer();

    @Parameters(index = "1", paramLabel = "JAR", description = "Its path within deploy/, such as roster.jar.")
    private String jar;

    @Override
    public Integer call() throws IOException {
        server.ask("policies/rollback", Map.of("name", jar));
        return 0;
    }
}
