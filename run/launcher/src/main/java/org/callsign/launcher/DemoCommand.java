package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import org.callsign.launcher.client.Failure;
import org.callsign.launcher.demo.Story;
import org.callsign.site.Endpoint;
import org.callsign.site.SiteReader;
import picocli.CommandLine.Command;

/** {@code callsign demo}. */
@Command(name = "demo", description = "Start a server, play a story against it over real SIP, and show the messages.")
final class DemoCommand implements Callable<Integer> {
    private static final String POLICY = "org.callsign.examples.organisation.jar";

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path home = Files.createTempDirectory("callsign-demo");
        Homes.create(home, Homes.exampleSiteOnFreePorts());
        Endpoint address = Homes.sipAddress(home);
        System.out.println("Starting Callsign with the example site, on " + address + ".");
        try (ChildServer server = new ChildServer(home, "-XX:TieredStopAtLevel=1");
                Story story = new Story(SiteReader.read(home), address)) {
            server.awaitLine("Callsign is ready");
            try {
                Story.Line line = story.tellUntilThePolicy(POLICY);
                Files.copy(Installation.path("policies/" + POLICY), home.resolve("deploy/" + POLICY));
                story.tellTheRest(line, server.awaitLine(POLICY + " is in force"));
            } catch (CompletionException | IllegalStateException e) {
                throw new IOException(
                        "the demo went wrong: " + Failure.of(e) + "\nThe server said:\n" + server.output(), e);
            }
        } finally {
            Homes.delete(home);
        }
        System.out.println("\nAll went as told. To try it by hand: `callsign start`, then `callsign client ann`.");
        return 0;
    }
}
