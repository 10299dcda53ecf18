package org.callsign.codec;

import java.util.List;
import org.callsign.api.Uri;

/**
 * The callees of a call, the called alias, or the groups of a binding (RFC 4826, RFC 5366).
 *
 * @param entries those of all lists, nested ones too
 */
public record ResourceLists(List<Uri> entries) implements BodyPart {
    public static final String MEDIA_TYPE = "application/resource-lists+xml";

    public ResourceLists {
        entries = List.copyOf(entries);
    }

    public static ResourceLists of(Uri... entries) {
        return new ResourceLists(List.of(entries));
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }
}
