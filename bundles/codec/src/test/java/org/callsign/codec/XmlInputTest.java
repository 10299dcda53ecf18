package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.codec.TestBodies.info;
import static org.callsign.codec.TestBodies.infoXml;
import static org.callsign.codec.TestBodies.read;
import static org.callsign.codec.TestBodies.refusal;
import static org.callsign.codec.TestBodies.xml;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmlInputTest {
    private static final String ZURICH = infoXml("<mc-org>Zürich</mc-org>");

    @ParameterizedTest
    @CsvSource({
        // the bytes' charset, what precedes the declaration, its encoding, the type's parameters
        "UTF-8, '', UTF-8, ''",
        "UTF-8, '\uFEFF', UTF-8, ;charset=ISO-8859-1",
        "UTF-8, '\uFEFF\r\n  ', utf-8, ''",
        "UTF-8, '', utf-16, ''",
        "UTF-8, '', UTF-8, ;charset=us-ascii",
        "UTF-16LE, '\uFEFF', UTF-16, ''",
        "UTF-16BE, '\uFEFF', UTF-8, ''",
        "UTF-16LE, '', UTF-16, ''",
        "UTF-16BE, ' ', UTF-16, ;charset=utf-16",
        "ISO-8859-1, '\n', ISO-8859-1, ''",
        "ISO-8859-1, '', UTF-8, '; CHARSET=\"iso-8859-1\"'"
    })
    void readsADocumentHoweverItWasSaved(Charset charset, String lead, String declared, String parameters) {
        byte[] bytes =
                (lead + "<?xml version='1.0' encoding='" + declared + "'?>" + ZURICH + "\r\n\0").getBytes(charset);
        assertThat(read("Application/VND.3gpp.MCPTT-info+xml" + parameters, bytes))
                .isEqualTo(Body.of(McpttInfo.EMPTY.with(McpttInfo.MC_ORG, "Zürich")));
    }

    @Test
    void refusesBytesThatAreNotInTheirCharset() {
        assertThatThrownBy(() -> Body.read(McpttInfo.MEDIA_TYPE, ZURICH.getBytes("ISO-8859-1")))
                .hasMessage("mcptt-info: the text is not valid UTF-8");
        refusal(McpttInfo.MEDIA_TYPE + ";charset=morse", ZURICH).hasMessage("mcptt-info: unknown charset \"morse\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            vnd.3gpp.mcptt-info | <!DOCTYPE m [<!ENTITY a 'b'>]><mcpttinfo>&a;</mcpttinfo> | a DOCTYPE is not allowed
            pidf | <!DOCTYPE presence><presence entity='sip:a@b'/> | a DOCTYPE is not allowed
            pidf | <presence entity='sip:a@b'><tuple></presence> | pidf: not well formed at line 1: Unexpected close tag
            pidf | <presence entity='sip:a@b'/><presence/> | multiple roots
            pidf | <!-- nothing --> | not well formed
            pidf | <mcpttinfo/> | the root is <mcpttinfo>, not <presence>
            pidf | <presence/> | no entity
            pidf | <presence entity='ann'/> | not a URI: "ann"
            pidf | <presence entity='a:b'><tuple><status><affiliation expires='soon'/></status></tuple></presence> | not a date and time: "soon"
            vnd.3gpp.mcptt-info | <mcpttinfo><alert-ind>maybe</alert-ind></mcpttinfo> | alert-ind: neither true nor false: "maybe"
            vnd.3gpp.mcptt-info | <mcpttinfo><originated-by>a:b&#13;&#10;c</originated-by></mcpttinfo> | originated-by: not a URI: "a:b c"
            resource-lists | <resource-lists><list><entry/></list></resource-lists> | no uri in an entry
            conference-info | <conference-info entity='a:b' version='-1'/> | not a whole number: "-1"
            """)
    void namesTheCauseOfARefusal(String type, String document, String cause) {
        refusal("application/" + type + "+xml", document).hasMessageContaining(cause);
    }

    @Test
    void limitsDepth() {
        assertThat(xml(info("<a>".repeat(30) + "</a>".repeat(30)))).contains("<a>".repeat(29));
        refusal(McpttInfo.MEDIA_TYPE, infoXml("<a>".repeat(31) + "</a>".repeat(31)))
                .hasMessageContaining("more than 32 levels");
        refusal(ResourceLists.MEDIA_TYPE, "<resource-lists>" + "<list>".repeat(9000))
                .hasMessageContaining("more than 32 levels");
    }

    @Test
    void limitsListsAndElements() {
        String lists = "<resource-lists><list>%s</list></resource-lists>";
        String entry = "<entry uri='sip:a@b'/>";
        assertThat(TestBodies.<ResourceLists>part(ResourceLists.MEDIA_TYPE, lists.formatted(entry.repeat(1000)))
                        .entries())
                .hasSize(1000);
        refusal(ResourceLists.MEDIA_TYPE, lists.formatted(entry.repeat(1001)))
                .hasMessageContaining("more than 1000 entries");
        refusal(ResourceLists.MEDIA_TYPE, lists.formatted("<a/>".repeat(100_000)))
                .hasMessageContaining("more than 100000 elements");
        refusal(
                        Presence.MEDIA_TYPE,
                        "<presence entity='a:b'><tuple><status>" + "<affiliation/>".repeat(1001)
                                + "</status></tuple></presence>")
                .hasMessageContaining("more than 1000 entries");
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s", "<outer>%s</outer>"})
    void limitsWhatASmallDocumentCanGrowToWhenRelayed(String frame) {
        String document = "<mcpttinfo xmlns:v='urn:" + "v".repeat(9000) + "'>" + frame.formatted("<v:a/>".repeat(2000))
                + "</mcpttinfo>";
        refusal(McpttInfo.MEDIA_TYPE, document).hasMessageContaining("characters of unknown elements");
    }

    @Test
    void keepsACauseShort() {
        refusal(Presence.MEDIA_TYPE, "<presence entity='" + "x".repeat(5000) + "'/>")
                .message()
                .hasSizeLessThan(210);
    }
}
