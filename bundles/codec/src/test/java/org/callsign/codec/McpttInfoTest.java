package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.ANN;
import static org.callsign.codec.TestBodies.CHIEF;
import static org.callsign.codec.TestBodies.FIRE;
import static org.callsign.codec.TestBodies.info;
import static org.callsign.codec.TestBodies.infoXml;
import static org.callsign.codec.TestBodies.part;
import static org.callsign.codec.TestBodies.relayed;
import static org.callsign.codec.TestBodies.xml;

import java.util.stream.Stream;
import org.callsign.api.ClientId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class McpttInfoTest {
    private static final String CIPHER =
            "<EncryptedData xmlns='http://www.w3.org/2001/04/xmlenc#'><CipherData>QUJD</CipherData></EncryptedData>";

    private static final McpttInfo CALL = McpttInfo.EMPTY
            .with(McpttInfo.FUNCTIONAL_ALIAS_URI, CHIEF)
            .with(McpttInfo.CLIENT_ID, new ClientId("radio-7"))
            .with(McpttInfo.BROADCAST_IND, false)
            .with(McpttInfo.EMERGENCY_IND, true)
            .with(McpttInfo.REQUEST_URI, FIRE.uri())
            .with(McpttInfo.SESSION_TYPE, SessionType.FIRST_TO_ANSWER);

    @Test
    void writesTheFinalFormInSchemaOrder() {
        assertThat(xml(CALL))
                .isEqualTo(
                        infoXml(
                                "<session-type>first-to-answer</session-type>"
                                        + "<mcptt-request-uri type='Normal'><mcpttURI>sip:fire@example.org</mcpttURI></mcptt-request-uri>"
                                        + "<emergency-ind type='Normal'><mcpttBoolean>true</mcpttBoolean></emergency-ind>"
                                        + "<broadcast-ind>false</broadcast-ind>"
                                        + "<mcptt-client-id type='Normal'><mcpttString>radio-7</mcpttString></mcptt-client-id>"
                                        + "<anyExt><functional-alias-URI type='Normal'><mcpttURI>sip:chief@example.org</mcpttURI></functional-alias-URI></anyExt>"));
    }

    @ParameterizedTest
    @CsvSource({
        "mcpttinfo,",
        "mpcttinfo,",
        "mcptt-info,",
        "mpcttinfo, xmlns='urn:3gpp:ns:mcpttInfo:1.0'",
        "mcpttinfo, xmlns='urn:3gpp:ns:mcpttinfo:1.0'"
    })
    void readsFlatValuesInAnyOrderUnderAnyOfTheDraftsRoots(String root, String namespace) {
        String flat = """
                <%s %s><mcptt-Params>
                  <mcptt-client-id>radio-7</mcptt-client-id>
                  <functional-alias-URI>sip:chief@example.org</functional-alias-URI>
                  <broadcast-ind>0</broadcast-ind>
                  <emergency-ind><mcpttBoolean> 1 </mcpttBoolean></emergency-ind>
                  <mcptt-request-uri>
                    <![CDATA[sip:fire]]><!-- split -->@example.org
                  </mcptt-request-uri>
                  <mcptt-calling-user-id type="Normal"><mcpttURI/></mcptt-calling-user-id>
                  <session-type>first-to-answer</session-type>
                </mcptt-Params></%1$s>""".formatted(root, namespace == null ? "" : namespace);
        assertThat((BodyPart) part(McpttInfo.MEDIA_TYPE, flat)).isEqualTo(CALL);
    }

    @Test
    void tellsAFalseIndicatorFromAnAbsentOne() {
        McpttInfo info = info("<imminentperil-ind>false</imminentperil-ind>");
        assertThat(info.get(McpttInfo.IMMINENT_PERIL_IND)).contains(false);
        assertThat(info.is(McpttInfo.IMMINENT_PERIL_IND)).isFalse();
        assertThat(info.get(McpttInfo.EMERGENCY_IND)).isEmpty();
    }

    @Test
    void takesTheFirstOfARepeatedElementButTrueOverFalse() {
        McpttInfo info = info(
                "<alert-ind>false</alert-ind><mc-org>Fire</mc-org><alert-ind>true</alert-ind><mc-org>Police</mc-org>");
        assertThat(info)
                .isEqualTo(McpttInfo.EMPTY.with(McpttInfo.ALERT_IND, true).with(McpttInfo.MC_ORG, "Fire"));
    }

    @Test
    void looksForAnExtensionInAnyExtThenInParamsThenInTheRoot() {
        String document =
                "<mcpttinfo><anyExt><request-type>root</request-type></anyExt><mcptt-Params>%s</mcptt-Params></mcpttinfo>";
        String stray = "<request-type>stray</request-type>";
        assertThat(Stream.of(stray + "<anyExt><request-type>proper</request-type></anyExt>", stray, "")
                        .map(params -> TestBodies.<McpttInfo>part(McpttInfo.MEDIA_TYPE, document.formatted(params)))
                        .map(info -> info.get(McpttInfo.REQUEST_TYPE).orElseThrow()))
                .containsExactly("proper", "stray", "root");
    }

    @Test
    void movesTheDraftsAliasIndicatorIntoAnyExt() {
        String indicator = "<call-to-functional-alias-ind>true</call-to-functional-alias-ind>";
        assertThat(xml(info(indicator))).isEqualTo(infoXml("<anyExt>" + indicator + "</anyExt>"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"SAKE", "SAKKE"})
    void readsBothSpellingsOfSakkeAndWritesTheSchemas(String spelling) {
        String reason =
                "<anyExt><release-reason>authentication of the MIKEY-%s I_MESSAGE failed</release-reason></anyExt>";
        McpttInfo info = info(reason.formatted(spelling));
        assertThat(info.get(McpttInfo.RELEASE_REASON)).contains(ReleaseReason.MIKEY_AUTHENTICATION_FAILED);
        assertThat(xml(info)).isEqualTo(infoXml(reason.formatted("SAKE")));
    }

    @Test
    void relaysAWordThatItDoesNotKnow() {
        McpttInfo info = info("<session-type>telepathic</session-type>");
        assertThat(info.get(McpttInfo.SESSION_TYPE)).isEmpty();
        assertThat(info.has(McpttInfo.SESSION_TYPE)).isTrue();
        assertThat(xml(info)).isEqualTo(infoXml("<session-type>telepathic</session-type>"));
    }

    @Test
    void relaysUnknownElementsWithTheirNamespaces() {
        McpttInfo info = part(McpttInfo.MEDIA_TYPE, """
                <mcpttinfo xmlns:v="urn:vendor" xmlns:w="urn:other"><v:top/><mcptt-Params>
                <v:alert-ind w:unit="&lt;m" xml:lang="en">3 &amp; <plain/></v:alert-ind>
                <gw-mcptt-usage>true</gw-mcptt-usage><urgency-ind>low</urgency-ind>
                </mcptt-Params></mcpttinfo>""");
        assertThat(info.has(McpttInfo.ALERT_IND)).isFalse();
        assertThat(xml(info.with(McpttInfo.MC_ORG, "Fire")))
                .isEqualTo(
                        "<mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params>"
                                + "<mc-org>Fire</mc-org><gw-mcptt-usage>true</gw-mcptt-usage>"
                                + "<v:alert-ind xmlns:v='urn:vendor' xmlns:w='urn:other' w:unit='&lt;m' xml:lang='en'>3 &amp; <plain/></v:alert-ind>"
                                + "<anyExt><urgency-ind>low</urgency-ind></anyExt></mcptt-Params><v:top xmlns:v='urn:vendor'/></mcpttinfo>");
        assertThat(relayed(Body.of(info))).isEqualTo(Body.of(info));
    }

    @Test
    void leavesNoCopyOfACallerThatWasReplaced() {
        String forged = "<mcptt-calling-user-id>sip:ben@example.org</mcptt-calling-user-id>";
        McpttInfo info =
                info(forged + forged + "<anyExt>" + forged + "</anyExt></mcptt-Params><mcptt-Params>" + forged);
        assertThat(xml(info.with(McpttInfo.CALLING_USER_ID, ANN)))
                .contains("sip:ann")
                .doesNotContain("sip:ben");
    }

    @Test
    void keepsGroupKeysUntilTheyAreDropped() {
        McpttInfo info = info("<MKFC-GKTPs>" + CIPHER + "</MKFC-GKTPs>");
        assertThat(info.encrypted()).isFalse();
        assertThat(xml(info)).contains(CIPHER);
        assertThat(info.without(McpttInfo.MKFC_GKTPS)).isEqualTo(McpttInfo.EMPTY);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<mcptt-request-uri type='Encrypted'>%s</mcptt-request-uri>",
                "<mcptt-request-uri>%s</mcptt-request-uri>",
                "<anyExt><later>%s</later></anyExt>",
                "%s"
            })
    void saysThatSomethingIsEncrypted(String params) {
        McpttInfo info = info(params.formatted(CIPHER));
        assertThat(info.encrypted()).isTrue();
        assertThat(info.get(McpttInfo.REQUEST_URI)).isEmpty();
        assertThat(relayed(Body.of(info))).isEqualTo(Body.of(info));
        assertThat(CALL.encrypted()).isFalse();
    }

    @Test
    void aRootInTheNamespaceOfEncryptionHoldsCipherTextAlsoWhenRelayed() {
        McpttInfo info = TestBodies.part(
                McpttInfo.MEDIA_TYPE,
                "<mcpttinfo xmlns='http://www.w3.org/2001/04/xmlenc#'><mc-org>a</mc-org></mcpttinfo>");
        assertThat(info.encrypted()).isTrue();
        assertThat(relayed(Body.of(info))).isEqualTo(Body.of(info));
    }

    @Test
    void neverShowsTheAccessToken() {
        assertThat(Body.of(CALL.with(McpttInfo.ACCESS_TOKEN, "s3cret")).toString())
                .contains("sip:fire@example.org")
                .doesNotContain("s3cret");
    }

    @Test
    void writesMarkupAsTextAndReplacesWhatXmlCannotHold() {
        McpttInfo info = McpttInfo.EMPTY.with(McpttInfo.MC_ORG, "</mc-org>]]>&\r\n\0\uFFFF\uD800 Zürich 🚒");
        assertThat(relayed(Body.of(info)).part(McpttInfo.class).orElseThrow().get(McpttInfo.MC_ORG))
                .contains("</mc-org>]]>&\r\n\uFFFD\uFFFD\uFFFD Zürich 🚒");
    }
}
