package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import java.nio.ByteBuffer;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.EncodedBody;
import org.callsign.codec.MalformedBodyException;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Endpoint;

/** Reads what the stack has parsed, and writes our messages exactly as they are. */
final class JainMessageConverter {
    private static final Uri NO_URI = Uri.of("sip:invalid");

    private JainMessageConverter() {}

    static Headers headers(SIPMessage message) {
        return JainMessageParser.ParseState.of(message).headers;
    }

    static SipRequest head(PlainRequest message) {
        JainMessageParser.ParseState state = JainMessageParser.ParseState.of(message);
        return new SipRequest(message.getMethod(), state.uri.orElse(NO_URI), state.headers, Body.EMPTY);
    }

    static Body body(byte[] content, Headers headers) throws MalformedBodyException {
        return content.length == 0
                ? Body.EMPTY
                : Body.read(headers.text("Content-Type").orElse(null), content);
    }

    static byte[] bytes(SipRequest request, Endpoint sentBy, String branch) {
        StringBuilder text = new StringBuilder(1024).append(request.method()).append(' ');
        text.append(HeaderValue.ascii(request.uri())).append(" SIP/2.0\r\nVia: SIP/2.0/");
        text.append(sentBy.transport().name()).append(' ').append(sentBy.hostAndPort());
        text.append(";branch=").append(branch).append(";rport\r\nMax-Forwards: 70\r\n");
        return finish(request, text);
    }

    /** @param vias whole header lines */
    static byte[] bytes(SipResponse response, String vias) {
        StringBuilder text = new StringBuilder(512);
        text.append("SIP/2.0 ").append(response.status()).append(' ').append(reason(response.status()));
        return finish(response, text.append("\r\n").append(vias));
    }

    private static byte[] finish(SipMessage message, StringBuilder text) {
        message.headers()
                .fields()
                .forEach(field -> text.append(field.name())
                        .append(": ")
                        .append(field.value())
                        .append("\r\n"));
        byte[] content = describeBody(message, text);
        byte[] head = text.append("Content-Length: ")
                .append(content.length)
                .append("\r\n\r\n")
                .toString()
                .getBytes(UTF_8);
        return ByteBuffer.allocate(head.length + content.length)
                .put(head)
                .put(content)
                .array();
    }

    /** Adds the headers that describe the body, and gives its bytes. */
    private static byte[] describeBody(SipMessage source, StringBuilder lines) {
        if (source.body().isEmpty()) {
            return new byte[0];
        }
        EncodedBody body = source.body().write();
        lines.append("Content-Type: ").append(body.contentType()).append("\r\n");
        body.headers().forEach((name, value) -> {
            if (source.headers().text(name).isEmpty()) {
                lines.append(new Headers.Field(name, value)).append("\r\n");
            }
        });
        return body.content();
    }

    private static String reason(int status) {
        return switch (status) {
            case 412 -> "Conditional Request Failed";
            case 422 -> "Session Interval Too Small";
            case 469 -> "Bad Info Package";
            default -> SIPResponse.getReasonPhrase(status);
        };
    }
}
