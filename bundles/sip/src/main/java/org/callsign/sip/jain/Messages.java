package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import java.nio.ByteBuffer;
import java.text.ParseException;
import javax.sip.InvalidArgumentException;
import org.callsign.codec.Body;
import org.callsign.codec.Encoded;
import org.callsign.codec.MalformedBodyException;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.Endpoint;

/** Turns our messages into the stack's, and back. */
final class Messages {
    /** Room is left for Via within the largest UDP payload. */
    private static final int LARGEST_DATAGRAM = 65_000;

    private Messages() {}

    static Headers headers(SIPMessage message) {
        return new Headers(Parser.Notes.of(message).fields);
    }

    static Body body(byte[] content, Headers headers) throws MalformedBodyException {
        return content.length == 0
                ? Body.EMPTY
                : Body.read(headers.text("Content-Type").orElse(null), content);
    }

    static PlainRequest of(Request request, Endpoint sentBy, String branch)
            throws ParseException, InvalidArgumentException {
        RequestLine line = new RequestLine(new GenericURI(HeaderValue.ascii(request.uri())), request.method());
        PlainRequest message = new PlainRequest(line);
        Via via = new Via();
        via.setTransport(sentBy.transport().name());
        via.setHost(sentBy.host());
        via.setPort(sentBy.port());
        via.setBranch(branch);
        via.setRPort();
        message.attachHeader(via, false);
        message.attachHeader(new MaxForwards(70), false);
        fill(message, request);
        return message;
    }

    /** @param vias whole header lines */
    static byte[] bytes(Response response, String vias) {
        StringBuilder text = new StringBuilder(512);
        text.append("SIP/2.0 ").append(response.status()).append(' ').append(reason(response.status()));
        text.append("\r\n").append(vias);
        response.headers().fields().forEach(field -> text.append(field).append("\r\n"));
        byte[] content = describeBody(response, text);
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

    static boolean fitsDatagram(SIPMessage message) {
        return message.getContentLength().getContentLength() + message.getSize() < LARGEST_DATAGRAM;
    }

    private static void fill(SIPMessage target, Message source) throws ParseException {
        StringBuilder lines = new StringBuilder(512);
        int typed = 0;
        for (Headers.Field field : source.headers().fields()) {
            if (Parser.isTyped(field)) {
                target.attachHeader(Parser.typed(field), false);
                typed += field.value().length();
            } else {
                lines.append(field.name()).append(": ").append(field.value()).append("\r\n");
            }
        }
        byte[] content = describeBody(source, lines);
        if (content.length > 0) {
            target.setMessageContent(content);
        }
        target.attachHeader(new Verbatim(lines.toString()), false);
        target.setSize(typed + lines.length());
    }

    /** Adds the headers that describe the body, and gives its bytes. */
    private static byte[] describeBody(Message source, StringBuilder lines) {
        if (source.body().isEmpty()) {
            return new byte[0];
        }
        Encoded body = source.body().write();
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

    /** Header lines that go out exactly as they are. */
    private static final class Verbatim extends ExtensionHeaderImpl {
        private final String lines;

        Verbatim(String lines) {
            super("Verbatim");
            this.lines = lines;
        }

        @Override
        public String encode() {
            return lines;
        }

        @Override
        public StringBuilder encode(StringBuilder buffer) {
            return buffer.append(lines);
        }
    }
}
