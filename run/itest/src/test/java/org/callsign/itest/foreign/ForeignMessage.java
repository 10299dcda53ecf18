package org.callsign.itest.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A SIP message from Callsign, with the transport and the local port that it arrived at. */
record ForeignMessage(String head, String body, String transport, int port) {
    static ForeignMessage read(InputStream in, String transport, int port) throws IOException {
        ByteArrayOutputStream head = new ByteArrayOutputStream();
        for (int lastFour = 0; lastFour != 0x0d0a0d0a; ) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException();
            }
            head.write(next);
            lastFour = lastFour << 8 | next;
        }
        String text = head.toString(UTF_8).strip();
        int length = Integer.parseInt(find("(?im)^Content-Length: *(\\d+)", text));
        return new ForeignMessage(text, new String(in.readNBytes(length), UTF_8), transport, port);
    }

    /** The first group of the first match, or the empty string. */
    static String find(String regex, String text) {
        Matcher matcher = Pattern.compile(regex).matcher(text);
        return matcher.find() ? matcher.group(1) : "";
    }

    boolean is(String method) {
        return head.startsWith(method + " ");
    }

    String requestUri() {
        return find("^\\S+ (\\S+)", head);
    }

    /** Zero for a request. */
    int status() {
        return is("SIP/2.0") ? Integer.parseInt(find("^\\S+ (\\d+)", head)) : 0;
    }

    /** The status and any MCPTT warning code (TS 24.379 4.4), as in "403/138". */
    String outcome() {
        String warning = find("\"(\\d{3}) ", header("Warning"));
        return status() + (warning.isEmpty() ? "" : "/" + warning);
    }

    /** All the values of a header, joined by commas. Empty if there is none. */
    String header(String name) {
        return String.join(
                ", ",
                head.lines()
                        .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                        .map(line -> line.substring(name.length() + 1).strip())
                        .toList());
    }

    String uri(String header) {
        return find("<([^>]*)>", header(header));
    }

    /** What an XPath selects in the XML bodies, with the prefixes of {@link ForeignBody}. */
    List<String> select(String xpath) {
        String boundary = find("boundary=\"?([^\";]+)", header("Content-Type"));
        Stream<String> parts = boundary.isEmpty()
                ? Stream.of(body)
                : Stream.of(body.split(Pattern.quote("--" + boundary))).map(part -> find("(?s)\r\n\r\n(.*)", part));
        return parts.filter(part -> part.startsWith("<"))
                .flatMap(part -> ForeignBody.select(xpath, part).stream())
                .toList();
    }

    /** An element of the mcptt-info. Empty if there is none. */
    String info(String element) {
        return String.join(", ", select("/info:mcpttinfo/info:mcptt-Params//info:" + element));
    }

    @Override
    public String toString() {
        return head + "\r\n\r\n" + body;
    }
}
