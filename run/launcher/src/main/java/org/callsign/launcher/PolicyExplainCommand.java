package org.callsign.launcher;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code callsign policy explain}. */
@Command(name = "explain", description = "Ask a running server's policies a question, without acting on it.")
final class PolicyExplainCommand implements Callable<Integer> {
    @Mixin
    private final RunningServer server = new RunningServer();

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "POINT",
            description = "Such as alias-resolution. Without it, list the points and their facts.")
    private @Nullable String point;

    @Parameters(index = "2..*", paramLabel = "FACT=VALUE", description = "Such as alias=sip:chief@example.org.")
    private Map<String, String> facts = new LinkedHashMap<>();

    @Override
    public Integer call() throws IOException {
        if (point == null) {
            server.ask("policies/points", null);
        } else {
            server.ask("policies/explain", Map.of("point", point, "facts", facts));
        }
        return 0;
    }
}
