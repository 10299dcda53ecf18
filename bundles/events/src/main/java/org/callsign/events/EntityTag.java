package org.callsign.events;

import java.util.Optional;
import java.util.OptionalLong;
import org.callsign.kernel.Loop;
import org.callsign.sip.Expires;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/**
 * The entity tag of a publication (RFC 3903), which is new after each PUBLISH.
 *
 * <p>A refresh is answered before it is stored. It keeps the stem and raises the count, so the tag that it gave out
 * still matches if a crash loses that write.
 */
public record EntityTag(String stem, long refreshes) {
    /** The answer to a PUBLISH whose SIP-If-Match names no publication. */
    public static final SipResponse UNKNOWN = SipResponse.of(412);

    public static EntityTag fresh(SipFeature feature, Loop loop) {
        return new EntityTag(feature.tag(loop), 0);
    }

    /** The tag in SIP-If-Match. One that is not of this form is returned as a stem that matches nothing. */
    public static Optional<EntityTag> in(SipRequest request) {
        return request.headers().text("SIP-If-Match").map(text -> {
            int dot = text.lastIndexOf('.');
            OptionalLong count = Expires.number(text.substring(dot + 1));
            return dot > 0 && count.isPresent()
                    ? new EntityTag(text.substring(0, dot), count.getAsLong())
                    : new EntityTag("", 0);
        });
    }

    /** Whether a tag that someone presents is this one, or a refresh of it. */
    public boolean matches(EntityTag presented) {
        return stem.equals(presented.stem) && presented.refreshes >= refreshes;
    }

    public EntityTag refreshed() {
        return new EntityTag(stem, refreshes + 1);
    }

    /** The 200 that gives out this tag. */
    public SipResponse granting(long seconds) {
        return SipResponse.OK.plus(
                Headers.NONE.plus("SIP-ETag", stem + "." + refreshes).plus("Expires", Long.toString(seconds)));
    }
}
