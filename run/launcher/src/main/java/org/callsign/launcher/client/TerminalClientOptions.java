package org.callsign.launcher.client;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.Endpoint;
import org.callsign.site.Site;

/** What the command line and the environment say. The site is known only to a client on the server's machine. */
public record TerminalClientOptions(
        Endpoint server, Optional<Site> site, Optional<Uri> psi, Optional<String> password) {}
