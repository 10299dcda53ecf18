package org.callsign.call.leg;

import static org.callsign.codec.McpttInfo.RELEASE_REASON;

import java.net.InetAddress;
import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.Part;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.Sdp;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.sip.Headers;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Response;

/**
 * What a signal carries from end to end.
 *
 * @param headers only those that mean something beyond one hop, such as Resource-Priority and Warning
 * @param source the address that it was signalled from; none if a function of this server made it
 */
public record Content(Headers headers, Body body, Optional<InetAddress> source) {
    public static final Content EMPTY = new Content(Headers.NONE, Body.EMPTY, Optional.empty());

    public static Content of(Part... parts) {
        return EMPTY.with(Body.of(parts));
    }

    /** The content of a BYE that says why. */
    public static Content because(ReleaseReason reason) {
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
        return Mcptt.hasIcsi(Response.OK.plus(headers), "Accept-Contact");
    }

    /** Whether Accept-Contact has both the ICSI and the feature tag. */
    public boolean acceptsMcptt() {
        return acceptsIcsi() && Mcptt.hasFeatureTag(Response.OK.plus(headers), "Accept-Contact");
    }

    public Content with(Body other) {
        return new Content(headers, other, source);
    }

    public Content with(Headers other) {
        return new Content(other, body, source);
    }

    /** With this part in place of any of its type. */
    public Content with(Part part) {
        return with(body.with(part));
    }

    public Content with(String header, String value) {
        return with(headers.with(header, value));
    }

    /** With a description that this server has made. */
    public Content withOwn(Sdp sdp) {
        return new Content(headers, body.with(sdp), Optional.empty());
    }

    public Content without(String header) {
        return with(headers.without(header));
    }

    public Content without(Class<? extends Part> type) {
        return with(body.without(type));
    }

    public Content withoutLocation() {
        return with(Body.of(body.parts().stream()
                .filter(part -> !part.mediaType().equals(OpaquePart.LOCATION))
                .toList()));
    }
}
