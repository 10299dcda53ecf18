package org.callsign.scenarios.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;

import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.SessionType;
import org.callsign.codec.SpeechStream;
import org.callsign.ports.call.GroupSessions;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedNetwork;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** Where the change requests differ from the final text of TS 24.379: the drafts are read, and the final form is sent. */
class DraftStandardCallTest extends GroupScenario {
    private static OpaquePart flatInfo(String params) {
        return OpaquePart.of(
                McpttInfo.MEDIA_TYPE,
                ("<mcpttinfo><mcptt-Params>" + params + "</mcptt-Params></mcpttinfo>").getBytes(UTF_8));
    }

    private SipRequest draft(BodyPart... parts) {
        return ann.invite(McpttInfo.EMPTY).with(Body.of(parts).with(ann.sdp()));
    }

    private static String written(SipMessage message) {
        return new String(message.body().write().content(), UTF_8);
    }

    @InBothLayouts
    void aFlatInfoWithTheCalleeInItGoesOnInTheFinalForm(ServerLayout layout) {
        logOn(layout, site(""));

        ann.dial(draft(flatInfo("<session-type>private</session-type><mcptt-request-uri>" + BEN
                + "</mcptt-request-uri><emergency-ind>true</emergency-ind>")));

        assertThat(written(ben.invited().invite()))
                .contains("urn:3gpp:ns:mcpttInfo:1.0", "<mcpttURI>" + BEN + "<", "<mcpttBoolean>true<");
    }

    @InBothLayouts
    void anAliasIsCalledWithTheIndicatorOutsideAnyExtAndTheListsShortType(ServerLayout layout) {
        logOn(layout, site(""));
        ben.holding(CHIEF).answersAtOnce();
        String list = "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list><entry uri='" + CHIEF
                + "'/></list></resource-lists>";

        ScriptedCallDialog call = ann.dial(draft(
                flatInfo(
                        "<session-type>first-to-answer</session-type><call-to-functional-alias-ind>true</call-to-functional-alias-ind>"),
                OpaquePart.of("application/resource-lists", list.getBytes(UTF_8))));

        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BEN));
    }

    @InBothLayouts
    void aKeyFailureSpeltSakkeIsUnderstoodAndPassedOnAsTheSchemaSpellsIt(ServerLayout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        ScriptedCallDialog call =
                ann.dial(ann.inviteUsers(SessionType.FIRST_TO_ANSWER, ScriptedCallClient.EMERGENCY, BEN));

        call.postBye(Body.of(
                flatInfo("<release-reason>authentication of the MIKEY-SAKKE I_MESSAGE failed</release-reason>")));
        s.settle();

        assertThat(written(ben.invited().last("BYE"))).contains("MIKEY-SAKE ");
        assertThat(s.a.disk.tables()).doesNotContainKey("private-emergencies");
    }

    @InBothLayouts
    void anOrdinaryFirstToAnswerCallRecordsNoEmergencyAndClearsTheLosersAfterIts200(ServerLayout layout) {
        logOn(layout, site(""));
        ann.dial(ann.firstToAnswer(AMY, BEN));
        s.world.network.log.clear();

        ben.invited().answer();

        assertThat(s.world.network.log)
                .filteredOn(sent -> sent.to().equals(ann.agent.address) || sent.isRequest("CANCEL"))
                .extracting(SimulatedNetwork.Sent::to)
                .containsExactly(ann.agent.address, amy.agent.address);
        assertThat(s.a.disk.tables()).doesNotContainKey("private-emergencies");
    }

    @InBothLayouts
    void aPrivateCallsAnswerFollowsTheCallersOfferAndNamesTheServer(ServerLayout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();

        ScriptedCallDialog call = ann.dial(
                ScriptedCallClient.with(ann.privateCall(BEN), ann.sdp(SpeechStream.Format.of(104, "AMR-WB/16000"))));

        SpeechStream speech = SimulatedMedia.described(call).speech().orElseThrow();
        assertThat(speech.formats())
                .extracting(SpeechStream.Format::payloadType)
                .containsExactly(104);
        assertThat(speech.address()).isEqualTo(s.a.address.host());
    }

    @Test
    void eachFunctionOfATemporaryGroupsCallHasItsOwnSessionIdentity() {
        String incident = "sip:incident@a.org";
        String medics = "sip:medics@b.org";
        logOn(
                ServerLayout.TWO_SERVERS,
                site(fire(ALL)
                        + "  - {id: %s, %s}\n".formatted(medics, ALL)
                        + "  - {id: %s, constituents: [%s, %s]}".formatted(incident, FIRE, medics)));
        ann.affiliated(FIRE).answersAtOnce();

        ScriptedCallDialog bens = ben.affiliated(medics)
                .dial(ben.groupCall(incident, McpttInfo.EMPTY.with(ASSOCIATED_GROUP_ID, GroupId.of(medics))));

        Stream<Uri> controlling = Stream.of(incident, FIRE, medics)
                .map(group -> s.serverOf(group)
                        .ask(
                                GroupSessions.class,
                                sessions -> sessions.of(GroupId.of(group))
                                        .orElseThrow()
                                        .identity()));
        assertThat(Stream.concat(
                        controlling, Stream.of(bens.session(), ann.invited().session())))
                .map(identity -> identity.parameter("gr").orElseThrow())
                .hasSize(5)
                .doesNotHaveDuplicates();
    }
}
