package org.callsign.scenarios.registration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.callsign.api.ClientId;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.EncodedBody;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.SentRequest;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** TS 24.379 7.3.2: the core encloses the client's REGISTER in its own. */
class ThirdPartyRegisterTest extends TokenScenario {
    private static final String TAGGED = "Contact: <sip:10.0.0.7>" + McpttHeaders.CONTACT_TAGS;
    private static final String UNTAGGED = "Contact: <sip:10.0.0.7>;+g.3gpp.smsip";

    private final ScriptedClient core = s.phone("sip:scscf@ims.example");

    private static BodyPart enclosed(String contact, BodyPart... parts) {
        String text = "REGISTER sip:ims.example SIP/2.0\r\nCSeq: 2 REGISTER\r\n" + contact + "\r\n";
        if (parts.length > 0) {
            EncodedBody body = Body.of(parts).write();
            text += "c: " + body.contentType() + "\r\nl: " + body.length() + "\r\n\r\n"
                    + new String(body.content(), UTF_8);
        }
        return sipMessage(text + "\r\n");
    }

    private static BodyPart sipMessage(String text) {
        return OpaquePart.of(OpaquePart.SIP_MESSAGE, text.getBytes(UTF_8));
    }

    private SipResponse register(String identity, BodyPart... parts) {
        SentRequest exchange =
                core.send(core.register(600).with("To", "<" + identity + ">").with(Body.of(parts)));
        assertThat(exchange.outcome()).isEqualTo("200");
        return exchange.response();
    }

    private void withoutTokens() {
        s.a.tokens = Map.of();
        s.a.restart();
    }

    @Test
    void bindsTheUserOfATokenInABareMessage() {
        register(RADIO, enclosed(TAGGED, info(radio, idms.token(ANN))));

        assertThat(bindings(ANN)).singleElement().satisfies(binding -> {
            assertThat(binding.target()).hasToString(RADIO);
            assertThat(binding.flow().remote()).isEqualTo(core.address);
            assertThat(binding.clients()).containsExactly(radio.client);
        });
    }

    @Test
    void findsTheTokenInAMultipartWithinAMultipart() {
        BodyPart keys = OpaquePart.of(OpaquePart.MIKEY, "a\r\n\r\nb".getBytes(UTF_8));
        radio.client = new ClientId("sip:zürich@a.org");

        register(RADIO, sipMessage("SIP/2.0 200 OK\r\n\r\n"), enclosed(TAGGED, keys, info(radio, idms.token(ANN))));

        assertThat(bindings(ANN)).flatExtracting(RegistrationBinding::clients).containsExactly(radio.client);
    }

    @Test
    void whateverBindsNobodyStillGets200AndLeavesRoomForAPublish() {
        publish(s.phone("sip:radio8@ims.example"), idms.token(BEN));
        register(ANN);
        register(RADIO, enclosed(TAGGED));
        register(RADIO, enclosed(TAGGED, info(radio, idms.token(ANN) + "x")));
        register(RADIO, enclosed(TAGGED, info(radio, idms.token(BEN))));
        register(
                RADIO,
                sipMessage(
                        "REGISTER sip:x SIP/2.0\n" + TAGGED + "\nContent-Type: " + McpttInfo.MEDIA_TYPE + "\n\n<mcp"));
        assertThat(bindings(ANN)).isEmpty();
        assertThat(bindings(BEN)).hasSize(1);

        publish(radio, idms.token(ANN));
        assertThat(bindings(ANN)).extracting(binding -> binding.flow().remote()).containsExactly(core.address);
    }

    @Test
    void aSecondClientIsAnnouncedInThe200() {
        SipResponse first = register(RADIO, enclosed(TAGGED, info(radio, idms.token(ANN))));
        SipResponse second = register(RADIO, enclosed(TAGGED, info(s.phone(RADIO), idms.token(ANN))));

        assertThat(first.body().isEmpty()).isTrue();
        assertThat(second.info().is(McpttInfo.MULTIPLE_DEVICES_IND)).isTrue();
    }

    @Test
    void aRefreshKeepsTheBindingUnlessTheFeatureTagsAreGone() {
        register(RADIO, enclosed(TAGGED, info(radio, idms.token(ANN))));
        register(RADIO);
        register(RADIO, enclosed("m: <sip:10.0.0.7>\r\n ;+g.3gpp.mcptt"));
        assertThat(bindings(ANN)).hasSize(1);

        register(RADIO, enclosed(UNTAGGED));
        assertThat(bindings(ANN)).isEmpty();
    }

    @Test
    void withoutTokensTheIdentityNamesTheUserAndTheMessageTheClient() {
        withoutTokens();

        register(ANN, enclosed(TAGGED, info(radio, idms.token(BEN))));

        assertThat(bindings(ANN)).flatExtracting(RegistrationBinding::clients).containsExactly(radio.client);
        assertThat(bindings(BEN)).isEmpty();
    }

    @Test
    void withoutTokensAClientStaysLoggedOffUntilItsFeatureTagsAreBack() {
        withoutTokens();
        register(ANN, enclosed(UNTAGGED));
        register(ANN, enclosed(UNTAGGED));
        assertThat(bindings(ANN)).as("a client that never had them").hasSize(1);

        register(ANN, enclosed(TAGGED));
        register(ANN, enclosed(UNTAGGED));
        register(ANN, enclosed(UNTAGGED));
        assertThat(bindings(ANN)).isEmpty();

        register(ANN, enclosed(TAGGED));
        assertThat(bindings(ANN)).hasSize(1);
    }
}
