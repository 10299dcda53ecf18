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
    /**
     * The latest URI for each hash. Messages and stored rows name the same few over and over, so this saves both the
     * parsing and the copies. Threads may race for a slot: a URI is immutable, and any of them will do.
     */
    private static final @Nullable Uri[] RECENT = new Uri[1 << 14];

    private static final int LONGEST_KEPT = 128;

    private final String text;
    private final String canonical;

    /** Kept only once asked for, since most URIs are merely compared. */
    private @Nullable UriParts parts;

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
        int slot = stripped.hashCode() & (RECENT.length - 1);
        Uri recent = RECENT[slot];
        if (recent != null && recent.text.equals(stripped)) {
            return Optional.of(recent);
        }
        Optional<Uri> parsed = UriParts.of(stripped).map(parts -> new Uri(stripped, parts.canonical()));
        parsed.ifPresent(uri -> RECENT[slot] = stripped.length() <= LONGEST_KEPT ? uri : recent);
        return parsed;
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
        UriParts known = parts;
        if (known == null) {
            known = UriParts.of(text).orElseThrow();
            parts = known;
        }
        return known;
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
