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

    /** The endpoint whose {@link #toString} is this text. */
    public static Endpoint of(String text) {
        int first = text.indexOf(':');
        int last = text.lastIndexOf(':');
        return new Endpoint(
                Transport.valueOf(text.substring(0, first).toUpperCase(Locale.ROOT)),
                text.substring(first + 1, last).replace("[", "").replace("]", ""),
                Integer.parseInt(text.substring(last + 1)));
    }

    /** As in a SIP URI or a Via, which have no room for the zone of an IPv6 address. */
    public String hostAndPort() {
        return (host.contains(":") ? "[" + host.replaceFirst("%.*", "") + "]" : host) + ":" + port;
    }

    /** As in the site file: {@code udp:127.0.0.1:5060} or {@code tls:[::1]:5061}. */
    @Override
    public String toString() {
        return transport.name().toLowerCase(Locale.ROOT) + ":" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + port;
    }
}
