package org.callsign.api;

/** Whatever a site names by a URI. {@code toString()} gives that URI. */
public sealed interface Identity permits UserId, GroupId, AliasId {
    /** The URI, as it was written. */
    Uri uri();
}
