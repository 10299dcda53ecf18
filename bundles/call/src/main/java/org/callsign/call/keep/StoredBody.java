package org.callsign.call.keep;

import java.util.Base64;
import org.callsign.codec.Body;
import org.callsign.codec.Encoded;
import org.callsign.codec.MalformedBodyException;

/**
 * A body, fit to be part of a stored row.
 *
 * @param content in Base64
 */
public record StoredBody(String contentType, String content) {
    public static StoredBody of(Body body) {
        Encoded encoded = body.write();
        return new StoredBody(encoded.contentType(), Base64.getEncoder().encodeToString(encoded.content()));
    }

    public Body read() throws Unrestorable {
        try {
            return Body.read(contentType, Base64.getDecoder().decode(content));
        } catch (MalformedBodyException e) {
            throw new Unrestorable("its stored body is damaged: " + e.getMessage());
        }
    }
}
