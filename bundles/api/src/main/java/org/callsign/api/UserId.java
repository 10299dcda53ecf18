package org.callsign.api;

/**
 * An MCPTT ID: a user, on whichever clients.
 *
 * @param uri the URI, as it was written
 */
public record UserId(Uri uri) implements Identity {
    /**
     * The identity with this URI.
     *
     * @throws IllegalArgumentException if the text is not a URI
     */
    public static UserId of(String uri) {
        return new UserId(Uri.of(uri));
    }

    @Override
    public String toString() {
        return uri.toString();
    }
}
