package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.address.AddressImpl;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.MessageParser;
import gov.nist.javax.sip.parser.MessageParserFactory;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.StringMsgParser;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.callsign.api.Uri;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.net.TransportLimits;
import org.jspecify.annotations.Nullable;

/**
 * JAIN-SIP's parser, changed to parse only the headers that transactions need and to keep every header's text.
 * JAIN-SIP's typed headers would drop or garble what MCPTT sends: an Expires of 4294967295, or a P-Asserted-Service.
 */
public final class JainMessageParser extends StringMsgParser implements MessageParserFactory {
    /** The headers that say what a message is and where it ends. Each may come once, apart from Via. */
    private static final List<String> ESSENTIAL = List.of("Via", "From", "To", "Call-ID", "CSeq", "Content-Length");

    private static final Pattern METHOD = Pattern.compile("[\\w.!%*+`'~-]+");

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

    /** What this parser records about a message. It is attached to JAIN-SIP's message as application data. */
    static final class ParseState {
        final List<Headers.Field> fields = new ArrayList<>(16);
        Headers headers = Headers.NONE;
        Optional<String> defect = Optional.empty();
        Optional<String> sizeViolation = Optional.empty();
        Optional<Uri> uri = Optional.empty();
        byte[] content = {};
        int size;
        /** A bit for each essential header that has come. */
        int essentials;

        /** Whether the transaction passed this response to the listener, which it does not do for a retransmission. */
        boolean delivered;

        static ParseState of(SIPMessage message) {
            return (ParseState) message.getApplicationData();
        }
    }

    @Override
    public MessageParser createMessageParser(SIPTransactionStack stack) {
        return this;
    }

    @Override
    public SIPMessage parseSIPMessage(
            byte[] bytes, boolean datagram, boolean strict, @Nullable ParseExceptionListener listener)
            throws ParseException {
        SIPMessage message = parseHead(bytes);
        attachTypedHeaders(message);
        return message;
    }

    /** The first, cheap step of parsing: the start line, and the text of the headers. */
    SIPMessage parseHead(byte[] bytes) throws ParseException {
        MessageHead head = MessageHead.of(bytes);
        SIPMessage message = processFirstLine(head.lines().get(0), null, bytes);
        head.lines().subList(1, head.lines().size()).forEach(line -> processHeader(line, message, null, bytes));
        ParseState state = ParseState.of(message);
        Headers headers = new Headers(state.fields);
        state.headers = headers;
        state.size = bytes.length;
        // RFC 3261 18.3: a datagram needs no Content-Length, and what goes beyond it is dropped.
        int start = head.size();
        OptionalLong length =
                headers.text("Content-Length").map(Expires::number).orElse(OptionalLong.of(bytes.length - start));
        if (length.isEmpty()) {
            state.defect = Optional.of("malformed Content-Length");
        } else if (length.getAsLong() > bytes.length - start) {
            state.defect = Optional.of("the body is shorter than Content-Length");
        } else {
            state.content = Arrays.copyOfRange(bytes, start, start + (int) length.getAsLong());
        }
        if (start > TransportLimits.HEAD_BYTES) {
            state.sizeViolation = Optional.of("more than " + TransportLimits.HEAD_BYTES + " bytes of headers");
        } else if (start > TransportLimits.KEPT_HEADER_BYTES && keptBytes(state) > TransportLimits.KEPT_HEADER_BYTES) {
            state.sizeViolation = Optional.of(
                    "more than " + TransportLimits.KEPT_HEADER_BYTES + " bytes of identities, contacts and routes");
        }
        return message;
    }

    private static int keptBytes(ParseState state) {
        Headers kept = state.headers.only(
                "From", "To", "Call-ID", "Contact", "Record-Route", "Path", "Event", "P-Asserted-Identity");
        return state.uri.map(uri -> uri.toString().getBytes(UTF_8).length).orElse(0)
                + kept.fields().stream()
                        .mapToInt(field -> field.value().getBytes(UTF_8).length)
                        .sum();
    }

    /** The second step of parsing, which a message needs before JAIN-SIP's transactions see it. */
    static void attachTypedHeaders(SIPMessage message) {
        ParseState state = ParseState.of(message);
        Optional<String> headerDefect = attachEssentials(message, state.headers);
        state.defect = state.defect.or(() -> headerDefect);
    }

    /** Gives the stack the headers that its transactions read, and says what is wrong with them. */
    private static Optional<String> attachEssentials(SIPMessage message, Headers headers) {
        for (String name : List.of("Via", "CSeq", "From", "To", "Call-ID")) {
            Optional<String> text = headers.text(name);
            if (text.isEmpty()) {
                return Optional.of(name + " is missing");
            }
            try {
                message.attachHeader(essential(new Headers.Field(name, text.get()), message), false);
            } catch (ParseException | RuntimeException | StackOverflowError e) {
                return Optional.of("malformed " + name);
            }
        }
        return message instanceof SIPRequest request
                        && !request.getMethod().equals(request.getCSeq().getMethod())
                ? Optional.of("CSeq names another method")
                : Optional.empty();
    }

    /** Only the transaction of an INVITE looks into From and To, which are the most expensive to parse. */
    private static SIPHeader essential(Headers.Field field, SIPMessage message) throws ParseException {
        boolean from = field.name().equals("From");
        if (!(from || field.name().equals("To"))
                || message.getCSeq().getMethod().equals("INVITE")) {
            return typed(field);
        }
        if (message instanceof SIPRequest && HeaderValue.of(field.value()).uri().isEmpty()) {
            throw new ParseException("no URI", 0);
        }
        return from ? new From() : new To();
    }

    /** The stack's own reading of a Request-URI refuses some that clients use, such as {@code tel:g101}. */
    @Override
    protected SIPMessage processFirstLine(String line, @Nullable ParseExceptionListener listener, byte[] bytes)
            throws ParseException {
        ParseState state = new ParseState();
        int first = line.indexOf(' ');
        int last = line.lastIndexOf(' ');
        SIPMessage message;
        if (first < last
                && line.startsWith(" SIP/", last)
                && METHOD.matcher(line).region(0, first).matches()) {
            state.uri = Uri.parse(line.substring(first, last).stripLeading());
            if (state.uri.isEmpty()) {
                state.defect = Optional.of("malformed Request-URI");
            } else if (!line.endsWith(" SIP/2.0")) {
                state.defect = Optional.of("the version of SIP is not 2.0");
            }
            String uri = state.uri.map(HeaderValue::ascii).orElse("sip:invalid");
            message = new PlainRequest(new RequestLine(new GenericURI(uri), line.substring(0, first)));
        } else if (line.startsWith("SIP/2.0 ")) {
            message = super.processFirstLine(line, null, bytes);
        } else {
            throw new ParseException("neither a request nor a response", 0);
        }
        message.setApplicationData(state);
        return message;
    }

    @Override
    protected void processHeader(
            String line, SIPMessage message, @Nullable ParseExceptionListener listener, byte[] bytes) {
        ParseState state = ParseState.of(message);
        int colon = line.indexOf(':');
        String written = line.substring(0, Math.max(colon, 0));
        // Names must be ASCII. Java's case-insensitive comparison matches some other letters to ASCII ones, so we could
        // recognise a header that a core did not.
        if (!isName(written)) {
            state.defect = Optional.of("a header has no valid name");
            return;
        }
        written = written.stripTrailing();
        String name = written.length() == 1 ? COMPACT.getOrDefault(written.toLowerCase(Locale.ROOT), written) : written;
        Headers.Field field = new Headers.Field(name, line.substring(colon + 1).strip());
        int essential = essentialBit(name);
        boolean repeated = (state.essentials & essential) != 0;
        state.essentials |= essential;
        if (state.fields.size() >= TransportLimits.HEADERS) {
            state.sizeViolation = Optional.of("more than " + TransportLimits.HEADERS + " headers");
            // The refusal needs the essential ones.
            if (essential == 0 || repeated) {
                return;
            }
        }
        state.fields.add(field);
        if (repeated && !name.equalsIgnoreCase("Via")) {
            state.defect = Optional.of("more than one " + name);
        }
    }

    private static int essentialBit(String name) {
        for (int i = 0; i < ESSENTIAL.size(); i++) {
            if (ESSENTIAL.get(i).length() == name.length() && ESSENTIAL.get(i).equalsIgnoreCase(name)) {
                return 1 << i;
            }
        }
        return 0;
    }

    /** Printable ASCII, and then any spaces and tabs. */
    private static boolean isName(String text) {
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == ' ' || text.charAt(end - 1) == '\t')) {
            end--;
        }
        for (int i = 0; i < end; i++) {
            if (text.charAt(i) <= ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return end > 0;
    }

    static SIPHeader typed(Headers.Field field) throws ParseException {
        try {
            return BoundedLexer.parse(field);
        } catch (ParseException e) {
            return lenientFromOrTo(field).orElseThrow(() -> e);
        }
    }

    /** Parses From or To with our own parser, which accepts URIs that JAIN-SIP rejects. */
    private static Optional<SIPHeader> lenientFromOrTo(Headers.Field field) throws ParseException {
        HeaderValue value = HeaderValue.of(field.value());
        Optional<Uri> uri = value.uri();
        boolean from = field.name().equalsIgnoreCase("From");
        if (uri.isEmpty() || !(from || field.name().equalsIgnoreCase("To"))) {
            return Optional.empty();
        }
        AddressImpl address = new AddressImpl();
        address.setURI(new GenericURI(HeaderValue.ascii(uri.get())));
        address.setAddressType(AddressImpl.NAME_ADDR);
        AddressParametersHeader header = from ? new From() : new To();
        header.setAddress(address);
        if (value.parameter("tag").isPresent()) {
            header.setParameter("tag", value.parameter("tag").get());
        }
        return Optional.of(header);
    }
}
