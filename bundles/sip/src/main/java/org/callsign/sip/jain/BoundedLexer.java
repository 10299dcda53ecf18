package org.callsign.sip.jain;

import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.parser.CSeqParser;
import gov.nist.javax.sip.parser.CallIDParser;
import gov.nist.javax.sip.parser.FromParser;
import gov.nist.javax.sip.parser.HeaderParser;
import gov.nist.javax.sip.parser.Lexer;
import gov.nist.javax.sip.parser.RouteParser;
import gov.nist.javax.sip.parser.ToParser;
import gov.nist.javax.sip.parser.ViaParser;
import java.text.ParseException;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.callsign.sip.Headers;

/**
 * Runs JAIN-SIP's header parsers, and stops one that takes more steps than its text can need. JAIN-SIP's lexer returns
 * NUL for ever past the end of the text. A parser that skips the final line feed, as the Via parser can in a comment,
 * would otherwise never return.
 */
final class BoundedLexer extends Lexer {
    /** The constructors that take a lexer are protected, hence the subclasses. */
    private static final Map<String, Function<Lexer, HeaderParser>> PARSERS = Map.of(
            "via", ViaParser::new,
            "from", text -> new FromParser(text) {},
            "to", text -> new ToParser(text) {},
            "call-id", text -> new CallIDParser(text) {},
            "cseq", text -> new CSeqParser(text) {},
            "route", text -> new RouteParser(text) {});

    private static final int STEPS_PER_CHARACTER = 64;

    private long stepsLeft;

    private BoundedLexer(String line) {
        super("command_keywordLexer", line);
        stepsLeft = (long) STEPS_PER_CHARACTER * line.length();
    }

    static SIPHeader parse(Headers.Field field) throws ParseException {
        Function<Lexer, HeaderParser> parser = PARSERS.get(field.name().toLowerCase(Locale.ROOT));
        if (parser == null) {
            throw new IllegalArgumentException(field.name() + " is not for the stack");
        }
        return parser.apply(new BoundedLexer(field + "\n")).parse();
    }

    @Override
    public char lookAhead(int distance) {
        step();
        int at = ptr + distance;
        return at >= 0 && at < bufferLen ? buffer[at] : '\0';
    }

    @Override
    public boolean hasMoreChars() {
        step();
        return super.hasMoreChars();
    }

    /** Throws an unchecked exception, because some of the parsers catch a ParseException and go on. */
    private void step() {
        if (--stepsLeft < 0) {
            throw new IllegalArgumentException("the header has no end");
        }
    }
}
