package org.callsign.call.leg;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.codec.Part;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;

/**
 * A response to an invitation, a modification or a message.
 *
 * @param session the session identity of the function that answers an invitation
 */
public record Answer(int status, Content content, Optional<Uri> session) {
    public static final Answer OK = of(200);

    /** Both ends have offered at once (RFC 3261 14.2). */
    public static final Answer GLARE = of(491);

    public static Answer of(int status) {
        return new Answer(status, Content.EMPTY, Optional.empty());
    }

    public static Answer of(Response response) {
        return of(response.status()).with(new Content(response.headers(), response.body(), Optional.empty()));
    }

    public Response response() {
        return new Response(status, content.headers(), content.body());
    }

    public boolean success() {
        return response().success();
    }

    public Answer with(Content other) {
        return new Answer(status, other, session);
    }

    public Answer with(Part part) {
        return with(content.with(part));
    }

    public Answer with(Warning warning) {
        return with(content.with(response().with(warning).headers()));
    }

    public Answer from(Uri identity) {
        return new Answer(status, content, Optional.of(identity));
    }
}
