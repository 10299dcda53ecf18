package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import org.callsign.launcher.client.FailureMessages;
import org.callsign.launcher.demo.DemoScript;
import org.callsign.launcher.server.ChildServer;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.launcher.server.Installation;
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
        HomeFolders.create(home, HomeFolders.exampleSiteOnFreePorts(FreePorts::next));
        Endpoint address = HomeFolders.sipAddress(home);
        System.out.println("Starting Callsign with the example site, on " + address + ".");
        try (ChildServer server = new ChildServer(home, "-XX:TieredStopAtLevel=1");
                DemoScript demoScript = new DemoScript(SiteReader.read(home), address)) {
            server.awaitLine("Callsign is ready");
            try {
                DemoScript.CallEnds callEnds = demoScript.runUntilPolicy(POLICY);
                Files.copy(Installation.path("policies/" + POLICY), home.resolve("deploy/" + POLICY));
                demoScript.runAfterPolicy(callEnds, server.awaitLine(POLICY + " is in force"));
            } catch (CompletionException | IllegalStateException e) {
                throw new IOException(
                        "the demo went wrong: " + FailureMessages.of(e) + "\nThe server said:\n" + server.output(), e);
            }
        } finally {
            HomeFolders.delete(home);
        }
        System.out.println("\nAll went as told. To try it by hand: `callsign start`, then `callsign client ann`.");
        return 0;
    }
}
