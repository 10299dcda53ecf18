package org.callsign.sip;

import static org.assertj.core.api.Assertions.assertThat;

import org.callsign.api.Uri;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeadersTest {
    private static SipRequest with(String name, String value) {
        return SipRequest.of("INVITE", Uri.of("sip:x.org")).with(name, value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<sip:a@x.org>;+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"",
                "sip:a@x.org;g.3gpp.mcptt;g.3gpp.icsi-ref=\"urn%3Aother,urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"",
                "\"A, <B>; \\\"C\" <sip:a@x.org>;+G.3GPP.MCPTT, <sip:b@x.org>;+g.3gpp.icsi-ref=\"" + McpttHeaders.ICSI
                        + "\""
            })
    void findsTheAddressAndTheTagsHoweverTheyAreWritten(String contact) {
        SipRequest request = with("contact", contact);

        assertThat(request.uriIn("Contact")).hasValue(Uri.of("sip:a@x.org"));
        assertThat(McpttHeaders.hasFeatureTag(request, "Contact")).isTrue();
        assertThat(McpttHeaders.hasIcsi(request, "Contact")).isTrue();
    }

    @Test
    void anotherServiceIsNotMcptt() {
        SipRequest request = with("Contact", "<sip:a@x.org>;+g.3gpp.icsi-ref=\"" + McpttHeaders.ICSI + ".other\"");

        assertThat(McpttHeaders.hasIcsi(request, "Contact")).isFalse();
        assertThat(McpttHeaders.hasFeatureTag(request, "Contact")).isFalse();
    }

    @Test
    void aCauseStaysTextInItsWarning() {
        SipResponse response = SipResponse.refusal(400, "bad \"x\"\r\nTo: evil").withWarnAgent("x.org");

        assertThat(response.headers().text("Warning")).hasValue("399 x.org \"bad \\\"x\\\"  To: evil\"");
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "2147483648, 2147483648", "4294967295, 4294967295", "99999999999999999999999, 4294967295"})
    void readsLifetimes(String text, long seconds) {
        assertThat(with("Expires", text).expires()).hasValue(seconds);
    }
}
