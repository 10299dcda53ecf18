package org.callsign.api;

/**
 * A functional alias ID: a role that users activate.
 *
 * @param uri the URI, as it was written
 */
public record AliasId(Uri uri) implements Identity {
    /**
     * The identity with this URI.
     *
     * @throws IllegalArgumentException if the text is not a URI
     */
    public static AliasId of(String uri) {
        return new AliasId(Uri.of(uri));
    }

    @Override
    public String toString() {
        return uri.toString();
    }
}
