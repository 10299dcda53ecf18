package org.callsign.call.persistence;

import java.util.Base64;
import org.callsign.codec.Body;
import org.callsign.codec.EncodedBody;
import org.callsign.codec.MalformedBodyException;

/**
 * The stored form of a message body.
 *
 * @param content in Base64
 */
public record StoredBody(String contentType, String content) {
    public static StoredBody of(Body body) {
        EncodedBody encoded = body.write();
        return new StoredBody(encoded.contentType(), Base64.getEncoder().encodeToString(encoded.content()));
    }

    public Body read() throws UnrestorableCallException {
        try {
            return Body.read(contentType, Base64.getDecoder().decode(content));
        } catch (MalformedBodyException e) {
            throw new UnrestorableCallException("its stored body is damaged: " + e.getMessage());
        }
    }
}
