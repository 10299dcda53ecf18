package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.util.Optional;
import org.callsign.sip.Headers;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JainMessageParserTest {
    private static Optional<String> defect(String via, String from) throws ParseException {
        String text = "BYE sip:a.org SIP/2.0\r\nVia: SIP/2.0/UDP " + via + "\r\nFrom: " + from
                + "\r\nTo: <sip:a.org>\r\nCall-ID: 1\r\nCSeq: 1 BYE\r\n\r\n";
        return JainMessageParser.ParseState.of(
                        new JainMessageParser().parseSIPMessage(text.getBytes(UTF_8), true, false, null))
                .defect;
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.org(\\", "a.org;branch=z9hG4bK1 (note\\", "a.org, SIP/2.0/UDP b.org (\\\\\\"})
    void aViaCommentThatEscapesTheEndOfItsLineIsMalformed(String via) throws ParseException {
        assertThat(defect(via, "<sip:ann@a.org>")).contains("malformed Via");
    }

    @Test
    void theFuzzersSeedsPassItsAssertions() throws ParseException {
        for (String seed : SipFuzz.SEEDS) {
            SipFuzz.fuzzerTestOneInput(seed.replace("\n", "\r\n").getBytes(UTF_8));
        }
    }

    @Test
    void longHeadersAreWithinTheBoundOnSteps() throws ParseException {
        assertThat(defect(
                        "a.org;a=b" + ",SIP/2.0/UDP [::1]:1;rport (note)".repeat(200),
                        "a ".repeat(1000) + "<sip:" + "%41".repeat(1000) + "@a.org" + ";p".repeat(1000) + ">;tag=1"))
                .isEmpty();
    }

    /** These parsers get the lexer through constructors that JAIN-SIP means for its own use. */
    @ParameterizedTest
    @CsvSource({
        "Via, SIP/2.0/UDP a.org:5070;branch=z9hG4bK1",
        "From, <sip:ann@a.org>;tag=1",
        "To, <sip:ben@a.org>",
        "Call-ID, 1@a.org",
        "CSeq, 1 BYE",
        "Route, <sip:edge.a.org;lr>"
    })
    void theStacksHeaderParsersWorkOnTheBoundedLexer(String name, String value) throws ParseException {
        assertThat(BoundedLexer.parse(new Headers.Field(name, value)).encode().strip())
                .isEqualTo(name + ": " + value);
    }

    @Test
    void theStackReadsAStatusLineAndAttachesNoHeaderOfItsOwnAccord() throws ParseException {
        SIPResponse response = (SIPResponse) new JainMessageParser()
                .parseHead("SIP/2.0 423 Too Brief\r\nMin-Expires: 4294967295\r\n\r\n".getBytes(UTF_8));

        assertThat(response.getStatusCode()).isEqualTo(423);
        assertThat(response.getHeader("Min-Expires")).isNull();
        assertThat(JainMessageConverter.headers(response).text("Min-Expires")).hasValue("4294967295");
    }

    /** The default ports come from JAIN-SIP's {@code MessageProcessor}. */
    @ParameterizedTest
    @CsvSource({"UDP, 5060", "TCP, 5060", "TLS, 5061"})
    void aViaWithoutAPortHasItsTransportsDefault(Endpoint.Transport transport, int port) {
        assertThat(ViaSentBy.of("SIP/2.0/" + transport + " a.org;branch=z9hG4bK1", transport))
                .hasValue(new ViaSentBy("a.org", port, false));
    }
}
