package org.callsign.site;

import java.util.Locale;

/**
 * Where SIP is sent or received.
 *
 * @param host a name or an address; an IPv6 address has no brackets
 */
public record Endpoint(Transport transport, String host, int port) {
    /** What carries SIP. */
    public enum Transport {
        UDP,
        TCP,
        TLS
    }

    /** As in the site file: {@code udp:127.0.0.1:5060} or {@code tls:[::1]:5061}. */
    @Override
    public String toString() {
        return transport.name().toLowerCase(Locale.ROOT) + ":" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + port;
    }
}
