package org.callsign.call.leg;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.codec.BodyPart;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;

/**
 * A response to an invitation, a modification or a message.
 *
 * @param session the session identity of the function that answers an invitation
 */
public record LegResponse(int status, LegContent content, Optional<Uri> session) {
    public static final LegResponse OK = of(200);

    /** Both ends have offered at once (RFC 3261 14.2). */
    public static final LegResponse GLARE = of(491);

    public static LegResponse of(int status) {
        return new LegResponse(status, LegContent.EMPTY, Optional.empty());
    }

    public static LegResponse of(SipResponse response) {
        return of(response.status()).with(new LegContent(response.headers(), response.body(), Optional.empty()));
    }

    public SipResponse response() {
        return new SipResponse(status, content.headers(), content.body());
    }

    public boolean success() {
        return response().success();
    }

    public LegResponse with(LegContent other) {
        return new LegResponse(status, other, session);
    }

    public LegResponse with(BodyPart part) {
        return with(content.with(part));
    }

    public LegResponse with(McpttWarning warning) {
        return with(content.with(response().with(warning).headers()));
    }

    public LegResponse from(Uri identity) {
        return new LegResponse(status, content, Optional.of(identity));
    }
}
