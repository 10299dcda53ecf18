package org.callsign.site.internal.keys;

import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.site.Endpoint;
import org.callsign.site.internal.tree.ValueType;
import org.callsign.site.internal.tree.ValueTypes;

/** The types of hosts and ports. Nothing here asks a name server. */
final class AddressTypes {
    private static final String BYTE = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    private static final Pattern IPV4 = Pattern.compile(BYTE + "(?:\\." + BYTE + "){3}");
    private static final Pattern NAME = Pattern.compile("(?=.*[a-zA-Z])[a-zA-Z0-9][a-zA-Z0-9._-]{0,252}");
    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[.*]|[^:]*):([0-9]{1,5})");
    private static final Pattern PORTS = Pattern.compile("([0-9]{1,5}) *[-\u2013] *([0-9]{1,5})");
    private static final int LAST_PORT = 65_535;

    /** A name or an address; an IPv6 address loses its brackets. */
    static final ValueType<String> HOST = ValueTypes.scalar("a host name or an IP address", AddressTypes::host);

    static final ValueType<String> IP = ValueTypes.scalar("an IP address", AddressTypes::address);

    static final ValueType<String> SOCKET = ValueTypes.scalar(
            "a host and a port, such as 127.0.0.1:8080 or [::1]:8080",
            text -> endpoint("tcp:" + text).map(endpoint -> endpoint.toString().substring("tcp:".length())));

    static final ValueType<Endpoint> ENDPOINT =
            ValueTypes.scalar("udp, tcp or tls, a host and a port, such as udp:127.0.0.1:5060", AddressTypes::endpoint);

    static final ValueType<Endpoint> DESTINATION =
            ENDPOINT.refusing(address -> address.port() == 0, "needs a port other than 0");
    static final ValueType<String> RANGE =
            ValueTypes.scalar("an IP address, or a range such as 10.0.0.0/8", AddressTypes::range);

    static final ValueType<String> PORT_RANGE =
            ValueTypes.scalar("a rising range of ports, such as 30000-39999", AddressTypes::ports);

    /** It is given a last slash, so that a name can follow. */
    static final ValueType<String> HTTP_URL = ValueTypes.scalar(
            "an http or https URL without a query, such as https://ptt.example.org/", AddressTypes::url);

    private AddressTypes() {}

    private static Optional<String> url(String text) {
        try {
            URI url = new URI(text.endsWith("/") ? text : text + "/");
            return Optional.of(url.toASCIIString())
                    .filter(ascii -> url.getHost() != null && ascii.matches("(?i)https?://[^?#]*"));
        } catch (URISyntaxException notAUrl) {
            return Optional.empty();
        }
    }

    private static Optional<String> host(String text) {
        return address(text).or(() -> Optional.of(text).filter(NAME.asMatchPredicate()));
    }

    private static Optional<String> address(String text) {
        if (IPV4.matcher(text).matches()) {
            return Optional.of(text);
        }
        String bare = text.startsWith("[") && text.endsWith("]") ? text.substring(1, text.length() - 1) : text;
        if (!bare.contains(":") || !bare.matches("[0-9a-fA-F:.]+")) {
            return Optional.empty();
        }
        try {
            // In brackets, the text can only be taken as a literal.
            InetAddress.getAllByName("[" + bare + "]");
            return Optional.of(bare);
        } catch (UnknownHostException notAnAddress) {
            return Optional.empty();
        }
    }

    private static Optional<Endpoint> endpoint(String text) {
        for (Endpoint.Transport transport : Endpoint.Transport.values()) {
            String prefix = transport + ":";
            if (text.regionMatches(true, 0, prefix, 0, prefix.length())) {
                Matcher rest = HOST_AND_PORT.matcher(text.substring(prefix.length()));
                if (rest.matches() && Integer.parseInt(rest.group(2)) <= LAST_PORT) {
                    return host(rest.group(1))
                            .map(host -> new Endpoint(transport, host, Integer.parseInt(rest.group(2))));
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> range(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            return address(text);
        }
        String bits = text.substring(slash + 1);
        return address(text.substring(0, slash))
                .filter(address ->
                        bits.matches("[0-9]{1,3}") && Integer.parseInt(bits) <= (address.contains(":") ? 128 : 32))
                .map(address -> address + "/" + bits);
    }

    private static Optional<String> ports(String text) {
        Matcher range = PORTS.matcher(text);
        if (!range.matches()) {
            return Optional.empty();
        }
        int first = Integer.parseInt(range.group(1));
        int last = Integer.parseInt(range.group(2));
        return first > 0 && first < last && last <= LAST_PORT ? Optional.of(first + "-" + last) : Optional.empty();
    }
}
