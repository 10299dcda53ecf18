package org.callsign.sip.jain;

import gov.nist.javax.sip.stack.MessageProcessor;
import java.util.Optional;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.net.HostResolver;
import org.callsign.site.Endpoint;

/**
 * Where a request's top Via says that its sender takes responses (RFC 3261 18.2.2).
 *
 * @param rport whether it asks for them at the source port instead (RFC 3581)
 */
record ViaSentBy(String host, int port, boolean rport) {
    private static final int LAST_PORT = 65_535;

    /** @param line the first Via line */
    static Optional<ViaSentBy> of(String line, Endpoint.Transport transport) {
        HeaderValue via = HeaderValue.of(HeaderValue.split(line, ',').get(0));
        String text = via.value().replace('\t', ' ');
        int colon = text.lastIndexOf(':');
        boolean hasPort = colon > text.lastIndexOf(']');
        String upToHost = (hasPort ? text.substring(0, colon) : text).stripTrailing();
        long port = hasPort
                ? Expires.number(text.substring(colon + 1).strip()).orElse(0)
                : MessageProcessor.getDefaultPort(transport.name());
        String host = upToHost.substring(upToHost.lastIndexOf(' ') + 1);
        return port < 1 || port > LAST_PORT
                ? Optional.empty()
                : Optional.of(
                        new ViaSentBy(host, (int) port, via.parameter("rport").isPresent()));
    }

    /** A quick test for the usual case, in which the sender names the port that it sent from. */
    static boolean isPort(String line, int port) {
        String named = ":" + port;
        return line.startsWith(named, line.indexOf(';') - named.length());
    }

    /** False if it names another address than the one that the request came from. */
    boolean mayBe(String source) {
        return !HostResolver.isAddress(host) || HostResolver.inUri(host).equals(source);
    }
}
