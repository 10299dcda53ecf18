package org.callsign.codec;

import java.util.Map;
import org.callsign.codec.internal.ContentType;

/** A part that Callsign does not read, and relays byte for byte: a location, keys, a nested SIP message. */
public record OpaquePart(EncodedBody encoded) implements BodyPart {
    public static final String SIP_MESSAGE = "message/sip";
    public static final String MIKEY = "application/mikey";
    public static final String LOCATION = "application/vnd.3gpp.mcptt-location-info+xml";

    /** @throws IllegalArgumentException if the content type is not one */
    public OpaquePart {
        String type = ContentType.parse(encoded.contentType()).toString();
        if (!type.equals(encoded.contentType())) {
            encoded = new EncodedBody(type, encoded.headers(), encoded.content());
        }
    }

    /** @param headers the part's headers other than Content-Type */
    public OpaquePart(String contentType, Map<String, String> headers, byte[] content) {
        this(new EncodedBody(contentType, headers, content));
    }

    public static OpaquePart of(String contentType, byte[] content) {
        return new OpaquePart(contentType, Map.of(), content);
    }

    @Override
    public String mediaType() {
        return ContentType.parse(contentType()).mediaType();
    }

    /** The media type with its parameters. */
    public String contentType() {
        return encoded.contentType();
    }

    /** The part's other headers, such as Content-ID. */
    public Map<String, String> headers() {
        return encoded.headers();
    }

    /** A copy of the bytes. */
    public byte[] content() {
        return encoded.content();
    }
}
