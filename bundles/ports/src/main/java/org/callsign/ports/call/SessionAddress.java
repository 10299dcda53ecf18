package org.callsign.ports.call;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.HeaderValue;

/**
 * How a session identity is shown in Contact: at the server's own address, so that it is reached without a SIP core.
 */
public final class SessionAddress {
    private SessionAddress() {}

    /**
     * The URI, as text.
     *
     * @param psi gives the user part
     * @param address where the far end reaches this server
     * @param session gives the {@code gr} parameter
     */
    public static String of(Uri psi, Uri address, Optional<Uri> session) {
        String text = HeaderValue.ascii(psi);
        String user = text.substring(text.indexOf(':') + 1, Math.max(text.indexOf('@'), text.indexOf(':')) + 1);
        return "sip:" + user + address.toString().substring("sip:".length())
                + session.flatMap(identity -> identity.parameter("gr"))
                        .map(token -> ";gr=" + token)
                        .orElse("");
    }
}
