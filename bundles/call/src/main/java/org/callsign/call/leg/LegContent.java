package org.callsign.call.leg;

import static org.callsign.codec.McpttInfo.RELEASE_REASON;

import java.net.InetAddress;
import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.Sdp;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipResponse;

/**
 * What a signal carries from end to end.
 *
 * @param headers only those that mean something beyond one hop, such as Resource-Priority and Warning
 * @param source the address that it was signalled from; none if a function of this server made it
 */
public record LegContent(Headers headers, Body body, Optional<InetAddress> source) {
    public static final LegContent EMPTY = new LegContent(Headers.NONE, Body.EMPTY, Optional.empty());

    public static LegContent of(BodyPart... parts) {
        return EMPTY.with(Body.of(parts));
    }

    /** The content of a BYE that says why. */
    public static LegContent because(ReleaseReason reason) {
        return of(McpttInfo.EMPTY.with(RELEASE_REASON, reason));
    }

    /** The mcptt-info body; an empty one if there is none. */
    public McpttInfo info() {
        return body.part(McpttInfo.class).orElse(McpttInfo.EMPTY);
    }

    public Optional<RemoteSdp> sdp() {
        return body.part(Sdp.class).map(sdp -> new RemoteSdp(sdp, source));
    }

    /** Whether a header such as Answer-Mode has this value. */
    public boolean says(String header, String value) {
        return headers.lists(header, value);
    }

    /** Whether Accept-Contact has the MCPTT ICSI. */
    public boolean acceptsIcsi() {
        return McpttHeaders.hasIcsi(SipResponse.OK.plus(headers), "Accept-Contact");
    }

    /** Whether Accept-Contact has both the ICSI and the feature tag. */
    public boolean acceptsMcptt() {
        return acceptsIcsi() && McpttHeaders.hasFeatureTag(SipResponse.OK.plus(headers), "Accept-Contact");
    }

    public LegContent with(Body other) {
        return new LegContent(headers, other, source);
    }

    public LegContent with(Headers other) {
        return new LegContent(other, body, source);
    }

    /** With this part in place of any of its type. */
    public LegContent with(BodyPart part) {
        return with(body.with(part));
    }

    public LegContent with(String header, String value) {
        return with(headers.with(header, value));
    }

    /** With a description that this server has made. */
    public LegContent withOwn(Sdp sdp) {
        return new LegContent(headers, body.with(sdp), Optional.empty());
    }

    public LegContent without(String header) {
        return with(headers.without(header));
    }

    public LegContent without(Class<? extends BodyPart> type) {
        return with(body.without(type));
    }

    public LegContent withoutLocation() {
        return with(Body.of(body.parts().stream()
                .filter(part -> !part.mediaType().equals(OpaquePart.LOCATION))
                .toList()));
    }
}
