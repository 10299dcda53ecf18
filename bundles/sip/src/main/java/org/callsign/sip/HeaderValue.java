package org.callsign.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;

/**
 * One value of a header with its parameters, such as {@code <sip:ann@example.org>;tag=1} or {@code active;expires=60}.
 *
 * @param parameters by name in lower case, without their quotes; one without a value has empty text
 */
public record HeaderValue(String value, Map<String, String> parameters) {
    /** Parses one value. */
    public static HeaderValue of(String text) {
        if (text.indexOf(';') < 0) {
            return new HeaderValue(text.strip(), Map.of());
        }
        List<String> pieces = split(text, ';');
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String piece : pieces.subList(1, pieces.size())) {
            int equals = piece.indexOf('=');
            String name = equals < 0 ? piece : piece.substring(0, equals).strip();
            String value =
                    equals < 0 ? "" : unquoted(piece.substring(equals + 1).strip());
            parameters.putIfAbsent(name.toLowerCase(Locale.ROOT), value);
        }
        return new HeaderValue(pieces.get(0), Collections.unmodifiableMap(parameters));
    }

    public Optional<String> parameter(String name) {
        return Optional.ofNullable(parameters.get(name));
    }

    /** The URI of a {@code name-addr} or {@code addr-spec}. */
    public Optional<Uri> uri() {
        int open = value.endsWith(">") ? value.lastIndexOf('<') : -1;
        return Uri.parse(open < 0 ? value : value.substring(open + 1, value.length() - 1));
    }

    /** A URI as a {@code name-addr}. */
    public static String address(Uri uri) {
        return "<" + ascii(uri) + ">";
    }

    /** A URI with whatever is beyond ASCII escaped, as SIP's grammar wants it. */
    public static String ascii(Uri uri) {
        byte[] bytes = uri.toString().getBytes(UTF_8);
        if (bytes.length == uri.toString().length()) {
            return uri.toString();
        }
        StringBuilder text = new StringBuilder();
        for (byte b : bytes) {
            if (b < 0) {
                text.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            } else {
                text.append((char) b);
            }
        }
        return text.toString();
    }

    /** Any text as a {@code quoted-string}. */
    public static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** The content of a {@code quoted-string}; other text as it is. */
    public static String unquoted(String text) {
        if (text.length() < 2 || text.charAt(0) != '"' || !text.endsWith("\"")) {
            return text;
        }
        String content = text.substring(1, text.length() - 1);
        return content.indexOf('\\') < 0 ? content : content.replaceAll("\\\\(.)", "$1");
    }

    /** Splits at each separator that is outside quotes and angle brackets, and strips the pieces. */
    public static List<String> split(String text, char separator) {
        List<String> pieces = new ArrayList<>(4);
        int start = 0;
        char closing = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (closing == '"' && c == '\\') {
                i++;
            } else if (closing != 0) {
                closing = c == closing ? 0 : closing;
            } else if (c == '"' || c == '<') {
                closing = c == '<' ? '>' : '"';
            } else if (c == separator) {
                pieces.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        pieces.add(text.substring(start).strip());
        return pieces;
    }
}
