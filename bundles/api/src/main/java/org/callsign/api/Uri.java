package org.callsign.api;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A URI that keeps its spelling and compares by meaning.
 *
 * <p>SIP URIs compare as RFC 3261 19.1.4 says: escapes are undone, and case matters only in the user part. That
 * clause ignores most parameters unless both URIs have them, which is no equivalence; here they are always ignored,
 * and {@link #parameter} reads them. Telephone numbers compare as RFC 3966 clause 4 says.
 */
public final class Uri {
    private final String text;
    private final String canonical;

    private Uri(String text, String canonical) {
        this.text = text;
        this.canonical = canonical.equals(text) ? text : canonical;
    }

    /**
     * The URI in this text, without surrounding white space.
     *
     * @throws IllegalArgumentException if the text is not a URI
     */
    public static Uri of(String text) {
        return parse(text).orElseThrow(() -> new IllegalArgumentException("not a URI: \"" + text + "\""));
    }

    /** The URI in this text, if it is one. */
    public static Optional<Uri> parse(String text) {
        String stripped = text.strip();
        return UriParts.of(stripped).map(parts -> new Uri(stripped, parts.canonical()));
    }

    /** The scheme, in lower case. */
    public String scheme() {
        return parts().scheme();
    }

    /** The user part of a SIP URI, unescaped, or the number of a tel URI; empty if there is none. */
    public String user() {
        return parts().user();
    }

    /** The host of a SIP URI in lower case, an IPv6 address in brackets; empty for other schemes. */
    public String host() {
        return parts().host();
    }

    /** The port, if the URI names one. */
    public OptionalInt port() {
        return parts().port();
    }

    /** The unescaped value of a parameter, whatever the case of its name; empty text if it has no value. */
    public Optional<String> parameter(String name) {
        return Optional.ofNullable(parts().parameters().get(name.toLowerCase(Locale.ROOT)));
    }

    /** A spelling that is the same for all equal URIs, and so can serve as a key. */
    public String canonical() {
        return canonical;
    }

    private UriParts parts() {
        return UriParts.of(text).orElseThrow();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Uri uri && canonical.equals(uri.canonical);
    }

    @Override
    public int hashCode() {
        return canonical.hashCode();
    }

    /** The URI as it was written. */
    @Override
    public String toString() {
        return text;
    }
}
