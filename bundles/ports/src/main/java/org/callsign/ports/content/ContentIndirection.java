package org.callsign.ports.content;

import java.util.Optional;
import org.callsign.codec.BodyPart;

/** Content indirection (RFC 4483). */
public interface ContentIndirection {
    String MEDIA_TYPE = "message/external-body";

    /**
     * Serves a document for a short time, and gives the part that refers to it. There is none if the site has no
     * listener for clients or a limit has been reached, and then the document must be sent itself.
     *
     * @param bulk the object that makes the document large; its memory counts once for all documents that share it
     * @param bytes the largest size that the encoded document can have
     */
    Optional<BodyPart> refer(BodyPart document, Object bulk, long bytes);
}
