package org.callsign.api;

/**
 * An MCPTT group ID.
 *
 * @param uri the URI, as it was written
 */
public record GroupId(Uri uri) implements Identity {
    /**
     * The identity with this URI.
     *
     * @throws IllegalArgumentException if the text is not a URI
     */
    public static GroupId of(String uri) {
        return new GroupId(Uri.of(uri));
    }

    @Override
    public String toString() {
        return uri.toString();
    }
}
