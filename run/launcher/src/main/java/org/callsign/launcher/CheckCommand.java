package org.callsign.launcher;

import java.nio.file.Path;
import org.callsign.site.SiteReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code callsign check}. */
@Command(name = "check", description = "Read a site, and print its summary or every error in it.")
final class CheckCommand implements Runnable {
    @Parameters(paramLabel = "HOME", converter = HomeArgument.class, description = "The folder with site.yaml.")
    private Path home;

    @Override
    public void run() {
        System.out.println(SiteReader.read(home, System.err::println).summary());
    }
}
