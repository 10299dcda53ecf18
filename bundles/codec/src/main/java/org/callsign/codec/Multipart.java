package org.callsign.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.ContentType;

/**
 * Splits and joins multipart content (RFC 2046 5.1.1). Content is handled as Latin-1 text, in which each byte is one
 * character, so binary parts come through unchanged. Bad input gives an {@link IllegalArgumentException}.
 */
final class Multipart {
    private static final String BOUNDARY = "callsign-part";
    private static final String CRLF = "\r\n";

    /** RFC 2046 allows 70. */
    private static final int BOUNDARY_LENGTH = 200;

    private Multipart() {}

    /** One part, with its headers other than Content-Type. */
    record Entity(Optional<String> contentType, Map<String, String> headers, String bytes) {
        byte[] content() {
            return bytes.getBytes(ISO_8859_1);
        }
    }

    /** A delimiter's line: where it starts, where the next line starts, and whether it closes the multipart. */
    private record Delimiter(int start, int end, boolean closing) {}

    /** Accepts a preamble, an epilogue, bare line feeds and a missing last delimiter. */
    static List<Entity> split(ContentType type, byte[] content) {
        String boundary = type.parameter("boundary")
                .orElseThrow(() -> new IllegalArgumentException("the multipart's Content-Type has no boundary"));
        BodyLimits.check("characters in the boundary", boundary.length(), BOUNDARY_LENGTH);
        String text = new String(content, ISO_8859_1);
        String marker = "--" + boundary;
        Delimiter delimiter = find(text, marker, 0)
                .orElseThrow(
                        () -> new IllegalArgumentException("the multipart lacks its boundary \"" + boundary + "\""));
        List<Entity> entities = new ArrayList<>();
        while (!delimiter.closing() && delimiter.end() < text.length()) {
            BodyLimits.check("parts", entities.size() + 1, BodyLimits.PARTS);
            Optional<Delimiter> next = find(text, marker, delimiter.end());
            int end = next.isPresent() ? contentEnd(text, delimiter, next.get()) : text.length();
            String entity = text.substring(delimiter.end(), end);
            if (!entity.isBlank()) {
                entities.add(entity(entity));
            }
            delimiter = next.orElse(new Delimiter(end, end, true));
        }
        return entities;
    }

    private static Optional<Delimiter> find(String text, String marker, int from) {
        for (int at = text.indexOf(marker, from); at >= 0; at = text.indexOf(marker, at + 1)) {
            if (at > 0 && text.charAt(at - 1) != '\n') {
                continue;
            }
            boolean closing = text.startsWith("--", at + marker.length());
            int end = at + marker.length() + (closing ? 2 : 0);
            while (end < text.length() && text.charAt(end) <= ' ' && text.charAt(end) != '\n') {
                end++;
            }
            if (end == text.length() || text.charAt(end) == '\n') {
                return Optional.of(new Delimiter(at, Math.min(end + 1, text.length()), closing));
            }
        }
        return Optional.empty();
    }

    /** The line end before a delimiter belongs to it. Where lines end in a bare line feed, a CR is content. */
    private static int contentEnd(String text, Delimiter before, Delimiter after) {
        boolean crlf = text.startsWith(CRLF, before.end() - 2) && text.startsWith(CRLF, after.start() - 2);
        return Math.max(before.end(), after.start() - (crlf ? 2 : 1));
    }

    private static Entity entity(String text) {
        List<String> lines = new ArrayList<>();
        int at = 0;
        for (int count = 0; at < text.length(); count++) {
            int feed = text.indexOf('\n', at);
            String line = text.substring(at, feed < 0 ? text.length() : feed);
            at = feed < 0 ? text.length() : feed + 1;
            if (line.isBlank()) {
                break;
            }
            BodyLimits.check("header lines in a part", count + 1, BodyLimits.PART_HEADERS);
            boolean folded = Character.isWhitespace(line.charAt(0)) && !lines.isEmpty();
            lines.add(folded ? lines.remove(lines.size() - 1) + " " + line.strip() : line.strip());
        }
        Optional<String> contentType = Optional.empty();
        Map<String, String> headers = new LinkedHashMap<>();
        for (String line : lines) {
            int colon = line.indexOf(':');
            if (colon < 1) {
                throw new IllegalArgumentException(
                        "a part has a header without a name, or no empty line before its content");
            }
            String name = line.substring(0, colon).strip();
            String value = new String(line.substring(colon + 1).getBytes(ISO_8859_1), UTF_8).strip();
            if (name.equalsIgnoreCase("Content-Type") || name.equalsIgnoreCase("c")) {
                contentType = contentType.or(() -> Optional.of(value));
            } else {
                headers.merge(name, value, (first, second) -> first + ", " + second);
            }
        }
        return new Entity(contentType, headers, text.substring(at));
    }

    /** A part's content with any base64 transfer encoding undone. */
    static byte[] decoded(Map<String, String> headers, byte[] content) {
        for (Map.Entry<String, String> header : headers.entrySet()) {
            if (header.getKey().equalsIgnoreCase("Content-Transfer-Encoding")
                    && header.getValue().equalsIgnoreCase("base64")) {
                return Base64.getMimeDecoder().decode(content);
            }
        }
        return content;
    }

    /** Writes the one spelling that all known clients read: an unquoted boundary, and a closing one. */
    static EncodedBody join(List<EncodedBody> parts) {
        List<String> entities = parts.stream().map(Multipart::text).toList();
        String boundary = BOUNDARY;
        while (occurs(boundary, entities)) {
            boundary = UUID.randomUUID().toString();
        }
        StringBuilder text = new StringBuilder();
        for (String entity : entities) {
            text.append("--").append(boundary).append(CRLF).append(entity).append(CRLF);
        }
        text.append("--").append(boundary).append("--").append(CRLF);
        return new EncodedBody(
                "multipart/mixed;boundary=" + boundary,
                Map.of(),
                text.toString().getBytes(ISO_8859_1));
    }

    private static boolean occurs(String boundary, List<String> entities) {
        return entities.stream().anyMatch(entity -> entity.contains(boundary));
    }

    private static String text(EncodedBody part) {
        StringBuilder head =
                new StringBuilder("Content-Type: ").append(part.contentType()).append(CRLF);
        part.headers()
                .forEach((name, value) ->
                        head.append(name).append(": ").append(value).append(CRLF));
        return new String(head.append(CRLF).toString().getBytes(UTF_8), ISO_8859_1)
                + new String(part.content(), ISO_8859_1);
    }
}
