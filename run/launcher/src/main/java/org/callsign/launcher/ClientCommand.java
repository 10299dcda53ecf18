package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.callsign.api.Uri;
import org.callsign.launcher.client.Prompt;
import org.callsign.launcher.client.TerminalClientOptions;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.launcher.server.Installation;
import org.callsign.site.Endpoint;
import org.callsign.site.Site;
import org.callsign.site.SiteReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code callsign client}. */
@Command(
        name = "client",
        description = "Be an MCPTT client in this terminal: log on, affiliate, call and talk.",
        footer =
                "%nWith neither --home nor --server, it is a client of the example site, as `callsign start` serves it."
                        + " The password comes from CALLSIGN_PASSWORD or the site, or is asked for.")
final class ClientCommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "USER", description = "Log on as this user: ann, or sip:ann@example.org.")
    private @Nullable String user;

    @Option(
            names = "--home",
            paramLabel = "HOME",
            converter = HomeArgument.class,
            description = "Take the server's address, the names and the password from this home's site.")
    private @Nullable Path home;

    @Option(
            names = "--server",
            paramLabel = "ADDRESS",
            description = "Such as udp:192.0.2.1:5060 or tcp:mcptt.example.org:5060.")
    private @Nullable String server;

    @Option(
            names = "--psi",
            paramLabel = "URI",
            description = "The participating function. Default: the site's, or sip:participating@ the user's domain.")
    private @Nullable String psi;

    @Override
    public Integer call() throws IOException {
        Optional<Path> known =
                Optional.ofNullable(home == null && server == null ? Installation.path("example") : home);
        Optional<Site> site = known.map(SiteReader::read);
        Endpoint address = server == null ? HomeFolders.sipAddress(known.orElseThrow()) : address(server);
        TerminalClientOptions options = new TerminalClientOptions(
                address,
                site,
                Optional.ofNullable(psi).map(Uri::of).or(() -> site.map(Site::participating)),
                Optional.ofNullable(System.getenv("CALLSIGN_PASSWORD")));
        return Prompt.run(options, Optional.ofNullable(user)) ? 0 : 1;
    }

    private static Endpoint address(String text) {
        if (text.matches("(?i)(udp|tcp):.+:\\d{1,5}")) {
            return Endpoint.of(text);
        }
        throw new IllegalArgumentException("--server must be udp:HOST:PORT or tcp:HOST:PORT, not \"" + text + "\"");
    }
}
