package org.callsign.sip;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.McpttInfo;

/** What requests and responses share. The body is already decoded; it brings its own Content-Type and length. */
public sealed interface SipMessage permits SipRequest, SipResponse {
    Headers headers();

    Body body();

    default <T extends BodyPart> Optional<T> part(Class<T> type) {
        return body().part(type);
    }

    /** The mcptt-info body; an empty one if there is none. */
    default McpttInfo info() {
        return part(McpttInfo.class).orElse(McpttInfo.EMPTY);
    }

    default String callId() {
        return headers().text("Call-ID").orElse("");
    }

    /** The number in CSeq. */
    default long sequence() {
        return Expires.number(cseq().get(0)).orElse(0);
    }

    /** The method in CSeq. */
    default String sequenceMethod() {
        List<String> cseq = cseq();
        return cseq.get(cseq.size() - 1);
    }

    default Optional<String> fromTag() {
        return headers().text("From").flatMap(from -> HeaderValue.of(from).parameter("tag"));
    }

    default Optional<String> toTag() {
        return headers().text("To").flatMap(to -> HeaderValue.of(to).parameter("tag"));
    }

    /** The URI in a header such as Contact or From. */
    default Optional<Uri> uriIn(String header) {
        return headers().value(header).flatMap(HeaderValue::uri);
    }

    /** Expires, in seconds. */
    default OptionalLong expires() {
        return Expires.number(headers().text("Expires").orElse(""));
    }

    /** The event package, in lower case; empty text if there is none. */
    default String event() {
        return headers()
                .value("Event")
                .map(event -> event.value().toLowerCase(Locale.ROOT))
                .orElse("");
    }

    private List<String> cseq() {
        return HeaderValue.split(headers().text("CSeq").orElse("").replace('\t', ' '), ' ');
    }
}
