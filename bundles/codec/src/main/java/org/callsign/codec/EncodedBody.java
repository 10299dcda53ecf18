package org.callsign.codec;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Content as it goes on the wire, with the headers that describe it. */
public final class EncodedBody {
    private static final Pattern HEADER_NAME = Pattern.compile("[\\w.!%*+`'~-]+");

    private final String contentType;
    private final Map<String, String> headers;
    private final byte[] content;

    /** @throws IllegalArgumentException if a name or a value would break out of its header */
    public EncodedBody(String contentType, Map<String, String> headers, byte[] content) {
        this.contentType = LineBreakGuard.checked(contentType).strip();
        this.headers = headers.isEmpty() ? Map.of() : checked(headers);
        this.content = content.clone();
    }

    private static Map<String, String> checked(Map<String, String> headers) {
        Map<String, String> copy = new LinkedHashMap<>();
        headers.forEach((name, value) -> {
            if (!HEADER_NAME.matcher(name).matches() || name.equalsIgnoreCase("Content-Type")) {
                throw new IllegalArgumentException("not a name for a further header: \"" + name + "\"");
            }
            copy.put(name, LineBreakGuard.checked(value).strip());
        });
        return Collections.unmodifiableMap(copy);
    }

    /** The value for Content-Type; empty text for an empty body, which has no such header. */
    public String contentType() {
        return contentType;
    }

    /** Further headers that belong with the content, such as Content-Disposition. */
    public Map<String, String> headers() {
        return headers;
    }

    /** A copy of the bytes. */
    public byte[] content() {
        return content.clone();
    }

    /** The number of bytes, for Content-Length. */
    public int length() {
        return content.length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EncodedBody that
                && contentType.equals(that.contentType)
                && headers.equals(that.headers)
                && Arrays.equals(content, that.content);
    }

    @Override
    public int hashCode() {
        return Objects.hash(contentType, headers, Arrays.hashCode(content));
    }

    @Override
    public String toString() {
        return contentType + " (" + content.length + " bytes)";
    }
}
