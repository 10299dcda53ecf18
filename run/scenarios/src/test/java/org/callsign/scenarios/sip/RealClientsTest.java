package org.callsign.scenarios.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.codec.Presence;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.scenarios.call.ScriptedCallDialog;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The habits of real clients, from logging on to a call. The codec's tests have each spelling on its own. */
class RealClientsTest {
    private static final String CLIENT = "sip:handset-7@a.org";
    private static final String INFO = "application/vnd.3gpp.mcptt-info+xml";

    private final Scenario s = new Scenario(ServerLayout.ONE_SERVER, """
            users:
              - {id: sip:ann@a.org}
              - {id: sip:amy@a.org}
              - {id: "tel:u7", identities: [sip:seven@a.org]}
            groups:
              - {id: sip:fire@a.org, members: [sip:ann@a.org, sip:amy@a.org]}
              - {id: "tel:g101", members: [sip:ann@a.org, sip:amy@a.org, "tel:u7"]}
            """);

    /** Pairs of a media type and its content. */
    private static Body body(String... parts) throws MalformedBodyException {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.length; i += 2) {
            text.append("\r\n--x\r\nContent-Type: " + parts[i] + "\r\n\r\n" + parts[i + 1]);
        }
        return Body.read("multipart/mixed;boundary=\"x\"", (text + "\r\n--x--").getBytes(UTF_8));
    }

    /** Without a namespace, and out of the schema's order. */
    private static String info(String target, String more) {
        return "<mcpttinfo><mcptt-Params><mcptt-client-id><mcpttString>" + CLIENT + "</mcpttString></mcptt-client-id>"
                + more + "<mcptt-request-uri><mcpttURI>" + target
                + "</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>";
    }

    private static SipRequest to(String uri, SipRequest request) {
        return new SipRequest(request.method(), Uri.of(uri), request.headers(), request.body());
    }

    /** Its PSI has no user part, and its settings are for an entity that is not its client ID. */
    private ScriptedClient annIn(String group) throws MalformedBodyException {
        ScriptedClient ann = s.phone("sip:ann@a.org");
        ann.client = new ClientId(CLIENT);
        assertThat(ann.send(ann.register(600)).outcome()).isEqualTo("200");
        for (int fresh = 0; fresh < 2; fresh++) {
            String settings =
                    "<poc-settings xmlns='urn:oma:params:xml:ns:poc:poc-settings'><entity id='" + new UUID(7, fresh)
                            + "'><am-settings><answer-mode>automatic</answer-mode></am-settings></entity></poc-settings>";
            SipRequest publish = ann.event("PUBLISH", "poc-settings")
                    .with(body(INFO, info("sip:ann@a.org", ""), "application/poc-settings+xml", settings));
            assertThat(ann.send(to("sip:a.org", publish)).outcome()).isEqualTo("200");
        }
        String pidf = "<presence entity='sip:ann@a.org'><p-id>p1</p-id><tuple id='" + CLIENT
                + "'><status><affiliation group='" + group + "'/></status></tuple></presence>";
        SipRequest publish = ann.event("PUBLISH", "presence")
                .with(body("application/pidf+xml", pidf, INFO, info("sip:ann@a.org", "")));
        assertThat(ann.send(to("sip:a.org", publish)).outcome()).isEqualTo("200");
        return ann;
    }

    @Test
    void theInfoAloneWithExpiresNoughtLeavesTheLastGroup() throws MalformedBodyException {
        ScriptedClient ann = annIn("sip:fire@a.org");
        ScriptedSubscription status = ann.watchAffiliations();
        assertThat(status.presence().tuples()).extracting(Presence.Tuple::id).containsExactly(CLIENT);
        assertThat(status.presence().toString()).contains("sip:fire@a.org");

        ann.send(ann.event("PUBLISH", "presence").with("Expires", "0").with(body(INFO, info("sip:ann@a.org", ""))));

        assertThat(status.presence().toString()).doesNotContain("sip:fire@a.org");
    }

    @ParameterizedTest
    @CsvSource({"sip:fire@a.org, sip:a.org", "sip:fire@a.org, sip:fire@a.org", "tel:g101, tel:g101"})
    void aGroupCallMayHaveAnAnswerModeAFalseAlertAndBothTagsInOneHeader(String group, String requestUri)
            throws MalformedBodyException {
        ScriptedCallClient ann = new ScriptedCallClient(annIn(group));
        ScriptedCallClient amy = new ScriptedCallClient(s.logOn("sip:amy@a.org"))
                .affiliated(group)
                .answersAtOnce();
        Body info = body(
                INFO,
                info(
                        group,
                        "<alert-ind><mcpttBoolean>false</mcpttBoolean></alert-ind><session-type>prearranged</session-type>"));

        ScriptedCallDialog call = ann.dial(to(requestUri, ann.groupCall(group))
                .with("Answer-Mode", "Auto")
                .with("Accept-Contact", "*" + McpttHeaders.CONTACT_TAGS + ";require;explicit")
                .with(info.with(ann.sdp())));

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(amy.invited().up()).isTrue();
    }

    @Test
    void anImminentPerilCallMayHaveItsAlertIndicatorTwice() throws MalformedBodyException {
        ScriptedCallClient ann = new ScriptedCallClient(annIn("sip:fire@a.org"));
        ScriptedCallClient amy = new ScriptedCallClient(s.logOn("sip:amy@a.org"))
                .affiliated("sip:fire@a.org")
                .answersAtOnce();
        String indicators =
                "<alert-ind>false</alert-ind><imminentperil-ind>true</imminentperil-ind><alert-ind>false</alert-ind>";
        Body info = body(INFO, info("sip:fire@a.org", indicators + "<session-type>prearranged</session-type>"));

        assertThat(ann.dial(ann.groupCall("sip:fire@a.org").with(info.with(ann.sdp())))
                        .outcome())
                .isEqualTo("200");
        assertThat(amy.invited().invite().info().is(McpttInfo.IMMINENT_PERIL_IND))
                .isTrue();
    }

    @Test
    void aPrivateCallNeedsNoClientIdAndMayBeToATelUri() throws MalformedBodyException {
        ScriptedCallClient ann = new ScriptedCallClient(annIn("sip:fire@a.org"));
        ScriptedClient seven = s.phone("sip:seven@a.org");
        seven.send(seven.register(600));
        SipRequest settings = seven.settings(PocSettings.AnswerMode.MANUAL);
        seven.send(ScriptedCallClient.with(settings, seven.info("tel:u7")));
        ScriptedCallClient callee = new ScriptedCallClient(seven).answersAtOnce();

        ScriptedCallDialog call = ann.dial(ScriptedCallClient.with(
                ann.privateCall("tel:u7"), McpttInfo.EMPTY.with(McpttInfo.SESSION_TYPE, SessionType.PRIVATE)));

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(callee.invited().up()).isTrue();
    }
}
