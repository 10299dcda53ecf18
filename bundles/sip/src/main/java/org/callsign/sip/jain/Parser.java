package org.callsign.sip.jain;

import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.MessageParser;
import gov.nist.javax.sip.parser.MessageParserFactory;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.ParserFactory;
import gov.nist.javax.sip.parser.StringMsgParser;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.sip.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The stack's parser, made to take apart only the headers that transactions need, and to keep every header's text.
 * Its typed headers would drop or garble what MCPTT sends: an Expires of 4294967295, or a P-Asserted-Service.
 */
public final class Parser extends StringMsgParser implements MessageParserFactory {
    private static final Set<String> TYPED = Set.of("via", "from", "to", "call-id", "cseq", "route", "content-length");

    /** RFC 3261 7.3.3 and the RFCs that add to it. */
    private static final Map<String, String> COMPACT = Map.ofEntries(
            Map.entry("a", "Accept-Contact"),
            Map.entry("c", "Content-Type"),
            Map.entry("e", "Content-Encoding"),
            Map.entry("f", "From"),
            Map.entry("i", "Call-ID"),
            Map.entry("j", "Reject-Contact"),
            Map.entry("k", "Supported"),
            Map.entry("l", "Content-Length"),
            Map.entry("m", "Contact"),
            Map.entry("o", "Event"),
            Map.entry("t", "To"),
            Map.entry("u", "Allow-Events"),
            Map.entry("v", "Via"),
            Map.entry("x", "Session-Expires"));

    /** What the parser notes beside the stack's own message. */
    static final class Notes {
        final List<Headers.Field> fields = new ArrayList<>(16);
        Optional<String> defect = Optional.empty();
        boolean hasLength;

        static Notes of(SIPMessage message) {
            return (Notes) message.getApplicationData();
        }
    }

    @Override
    public MessageParser createMessageParser(SIPTransactionStack stack) {
        return this;
    }

    @Override
    public @Nullable SIPMessage parseSIPMessage(
            byte[] bytes, boolean datagram, boolean strict, @Nullable ParseExceptionListener listener)
            throws ParseException {
        SIPMessage message = super.parseSIPMessage(bytes, false, false, listener);
        if (message != null && datagram) {
            // RFC 3261 18.3: a datagram needs no Content-Length, and what goes beyond it is dropped.
            int present = Math.max(0, bytes.length - message.getSize());
            int length =
                    Notes.of(message).hasLength ? message.getContentLength().getContentLength() : present;
            if (length > present) {
                Notes.of(message).defect = Optional.of("the body is shorter than Content-Length");
            } else if (length > 0) {
                message.setMessageContent(Arrays.copyOfRange(bytes, message.getSize(), message.getSize() + length));
            }
        }
        return message;
    }

    @Override
    protected SIPMessage processFirstLine(String line, @Nullable ParseExceptionListener listener, byte[] bytes)
            throws ParseException {
        SIPMessage message = super.processFirstLine(line, null, bytes);
        if (message instanceof SIPRequest request) {
            message = new PlainRequest(request.getRequestLine());
        }
        message.setApplicationData(new Notes());
        return message;
    }

    @Override
    protected void processHeader(
            String line, SIPMessage message, @Nullable ParseExceptionListener listener, byte[] bytes)
            throws ParseException {
        Notes notes = Notes.of(message);
        int colon = line.indexOf(':');
        if (colon < 1) {
            notes.defect = Optional.of("a header has no name");
            return;
        }
        String written = line.substring(0, colon).strip();
        String name = written.length() == 1 ? COMPACT.getOrDefault(written.toLowerCase(Locale.ROOT), written) : written;
        Headers.Field field = new Headers.Field(name, line.substring(colon + 1).strip());
        String key = name.toLowerCase(Locale.ROOT);
        if (key.equals("content-length")) {
            notes.hasLength = true;
        } else {
            notes.fields.add(field);
        }
        if (TYPED.contains(key)) {
            try {
                message.attachHeader(typed(field), false);
            } catch (ParseException | RuntimeException e) {
                if (!key.equals("route") && !key.equals("content-length")) {
                    throw new ParseException("malformed " + name, 0);
                }
                notes.defect = Optional.of("malformed " + name);
            }
        }
    }

    static boolean isTyped(Headers.Field field) {
        return TYPED.contains(field.name().toLowerCase(Locale.ROOT));
    }

    static SIPHeader typed(Headers.Field field) throws ParseException {
        return ParserFactory.createParser(field + "\n").parse();
    }
}
