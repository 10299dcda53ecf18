package org.callsign.admin.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.Sdp;
import org.callsign.sip.Headers;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** A message as text, without its secrets. What Callsign cannot read might hold some, so it is not shown. */
public final class MessageRedactor {
    private static final String HIDDEN = "(hidden)";
    private static final String SECRET = "(?:token|key|gktp|cipher|secret|passw|credential)";

    /** Challenges count, for in IMS they carry the cipher and integrity keys. */
    private static final Pattern SECRET_HEADER = Pattern.compile("(?i)auth|cookie|" + SECRET);

    private static final Pattern SECRET_SDP =
            Pattern.compile("(?im)^(k=|a=(?:crypto|ice-pwd|[\\w-]*" + SECRET + "[\\w-]*):).*");

    /** An element with such a name, up to the last end tag of that name, so that nesting cannot end it early. */
    private static final Pattern SECRET_ELEMENT =
            Pattern.compile("(?is)<((?=[^\\s<>/]{0,100}?" + SECRET + ")[^\\s<>/]++)(?:[^<>]*+(?<=/)>|.*</\\1\\s*>)");

    /** @param head the first line and the headers */
    public record MessageTextJson(String head, List<BodyJson> bodies) {}

    /** One part of a message's body. */
    public record BodyJson(String mediaType, String text) {}

    private MessageRedactor() {}

    static MessageTextJson of(SipMessage message) {
        StringJoiner head = new StringJoiner("\n");
        head.add(
                message instanceof SipRequest request
                        ? request.method() + " " + request.uri() + " SIP/2.0"
                        : "SIP/2.0 " + ((SipResponse) message).status());
        for (Headers.Field field : message.headers().fields()) {
            head.add(field.name() + ": " + (SECRET_HEADER.matcher(field.name()).find() ? HIDDEN : field.value()));
        }
        return new MessageTextJson(
                head.toString(),
                message.body().parts().stream()
                        .map(part -> new BodyJson(part.mediaType(), text(part)))
                        .toList());
    }

    private static String text(BodyPart part) {
        if (part instanceof OpaquePart opaque) {
            return "(" + opaque.encoded().length() + " bytes, not shown)";
        }
        String text = new String(Body.of(part).write().content(), UTF_8);
        return part instanceof Sdp
                ? SECRET_SDP.matcher(text).replaceAll("$1" + HIDDEN)
                : SECRET_ELEMENT.matcher(text).replaceAll("<$1>" + HIDDEN + "</$1>");
    }
}
