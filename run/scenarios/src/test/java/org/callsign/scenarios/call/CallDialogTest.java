package org.callsign.scenarios.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALL_FORWARDING_IND;
import static org.callsign.codec.McpttInfo.CALL_TRANSFER_IND;
import static org.callsign.codec.McpttInfo.REQUEST_TYPE;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.callsign.api.view.CallView;
import org.callsign.call.CallService;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.Sdp;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.CallControl;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

class CallDialogTest extends CallScenario {
    private static final OpaquePart REGROUP =
            OpaquePart.of("application/vnd.3gpp.mcptt-regroup+xml", "<mcpttregroup/>".getBytes(UTF_8));

    private void start(ServerLayout layout) {
        logOn(layout, site("service: {private-call: {hang-time: 10h}}"));
    }

    @InBothLayouts
    void aSessionThatIsNotRefreshedEnds(ServerLayout layout) {
        start(layout);
        ben.answersAtOnce();
        ScriptedCallDialog brief = ann.dial(ann.privateCall(BEN).with("Session-Expires", "89"));
        assertThat(brief.outcome()).isEqualTo("422");
        assertThat(brief.dialled.header("Min-SE")).isEqualTo("90");
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN).with("Session-Expires", "120"));
        pass(60);
        assertThat(ann.agent
                        .send(call.request("UPDATE").with("Supported", "timer"))
                        .header("Session-Expires"))
                .isEqualTo("120;refresher=uac");
        pass(60);
        assertThat(call.reinvite(call.request("INVITE").with("Supported", "timer"))
                        .response()
                        .part(Sdp.class))
                .isPresent();
        pass(87);
        assertThat(call.up()).isTrue();
        pass(2);

        assertThat(List.of(call, ben.invited())).noneMatch(ScriptedCallDialog::up);
    }

    @InBothLayouts
    void theServerRefreshesForAClientThatDoesNot(ServerLayout layout) {
        start(layout);
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN).with("Supported", "100rel"));
        ScriptedCallDialog bens = ben.invited().respond(ben.ok().with("Allow", "UPDATE"));
        assertThat(header(call.response(), "Require")).isEmpty();
        pass(3700);

        assertThat(call.got("INVITE")).hasSize(2);
        assertThat(bens.got("UPDATE")).hasSize(2);
        assertThat(call.up()).isTrue();
    }

    @InBothLayouts
    void aCalleeGetsTheLongerIntervalThatItDemands(ServerLayout layout) {
        start(layout);
        ben.onInvitation = callDialog -> callDialog.post(
                header(callDialog.invite(), "Session-Expires").equals("7200")
                        ? ben.ok()
                        : SipResponse.of(422).with("Min-SE", "7200"));

        assertThat(ann.dial(ann.privateCall(BEN)).outcome()).isEqualTo("200");
    }

    @Test
    void ourRequestsRepeatTheCallersMinimumAndIgnoreTheContactOfAnInfo() {
        start(ServerLayout.ONE_SERVER);
        ben.answersAtOnce();
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN)
                .with("Session-Expires", "200;refresher=uas")
                .with("Min-SE", "150"));
        ann.agent.send(call.request("INFO").with("Contact", "<sip:elsewhere@a.org>"));
        pass(101);
        assertThat(Stream.concat(call.got("UPDATE").stream(), call.got("INVITE").stream()))
                .extracting(refresh -> header(refresh, "Min-SE"))
                .containsExactly("150");

        ben.invited().hangUp();
        assertThat(call.last("BYE").uri())
                .isEqualTo(call.dialled.request.uriIn("Contact").orElseThrow());
        assertThat(header(call.last("BYE"), "Supported")).isEqualTo("timer");
    }

    @InBothLayouts
    void reliableProgressIsAcknowledgedAndRepeated(ServerLayout layout) {
        start(layout);
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN).with("Require", "100rel"));
        SipResponse ringing =
                SipResponse.of(180).with("Require", "100rel").with("RSeq", "7").with(Body.of(ben.sdp()));
        ScriptedCallDialog bens = ben.invited().respond(ringing).respond(ringing);
        assertThat(bens.got("PRACK"))
                .singleElement()
                .matches(prack -> header(prack, "RAck").equals("7 1 INVITE"));
        pass(1);
        assertThat(call.progress()).containsExactly(180, 180);

        bens.respond(SipResponse.OK);

        assertThat(call.outcome()).as("the answer came in the 180").isEqualTo("200");
    }

    @InBothLayouts
    void byeWaitsForTheAckAndAMissingAckEndsTheCall(ServerLayout layout) {
        start(layout);
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        call.acknowledges = false;
        ben.invited().answer().hangUp();
        assertThat(call.got("BYE")).isEmpty();
        pass(33);

        assertThat(call.got("BYE")).hasSize(1);
    }

    @InBothLayouts
    void requestsFollowTheRouteSetAndOnlyTheDialogsOwnEndIsBelieved(ServerLayout layout) {
        start(layout);
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN).with("Record-Route", "<sip:one;lr>, <sip:two;lr>"));
        ScriptedCallDialog bens = ben.invited().respond(ben.ok().with("Record-Route", "<sip:three;lr>, <sip:four;lr>"));
        assertThat(amy.agent.send(call.request("BYE")).outcome()).isEqualTo("481");
        String id = s.a.service(CallView.class).calls().get(0).id();
        s.a.ask(CallControl.class, control -> control.end(id));
        s.settle();

        assertThat(header(call.last("BYE"), "Route")).isEqualTo("<sip:one;lr>, <sip:two;lr>");
        assertThat(header(bens.last("BYE"), "Route")).isEqualTo("<sip:four;lr>, <sip:three;lr>");
    }

    @InBothLayouts
    void aReinviteThatCrossesOursGets491(ServerLayout layout) {
        start(layout);
        ben.answersAtOnce().onReinvite = unanswered -> {};
        ann.dial(ann.privateCall(BEN)).reinvite(ScriptedCallClient.EMERGENCY);

        assertThat(ben.invited().reinvite(McpttInfo.EMPTY).outcome()).isEqualTo("491");
    }

    @InBothLayouts
    void whileCallControlIsStoppedItsCallsWait(ServerLayout layout) {
        start(layout);
        ben.answersAtOnce();
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        s.a.stop(CallService.class);
        assertThat(call.reinvite(McpttInfo.EMPTY).outcome()).isEqualTo("503");
        s.a.start(CallService.class);
        s.settle();

        assertThat(List.of(call, ben.invited())).allMatch(ScriptedCallDialog::up);
        assertThat(call.reinvite(McpttInfo.EMPTY).outcome()).isEqualTo("200");
    }

    @InBothLayouts
    void whatIsNotOfferedIsRefusedAsTheStandardSays(ServerLayout layout) {
        start(layout);
        McpttInfo none = McpttInfo.EMPTY;
        assertThat(ben.dial(ben.invite(none)).outcome()).isEqualTo("403/100");
        assertThat(ben.dial(ben.inviteUsers(SessionType.AMBIENT_LISTENING, none, ANN))
                        .outcome())
                .isEqualTo("403/154");
        assertThat(ben.dial(ben.inviteUsers(SessionType.ADHOC, none, ANN)).outcome())
                .isEqualTo("403/186");
        assertThat(ben.dial(ben.privateCall(ANN, none.with(CALL_TRANSFER_IND, true)))
                        .outcome())
                .isEqualTo("403/170");
        assertThat(ben.dial(ben.privateCall(ANN, none.with(CALL_FORWARDING_IND, true)))
                        .outcome())
                .isEqualTo("403/173");
        Map.of(
                        McpttInfo.CALL_BACK_REQUEST, 151,
                        McpttInfo.CALL_BACK_CANCEL_REQUEST, 152,
                        McpttInfo.GROUP_SELECTION_CHANGE_REQUEST, 155,
                        McpttInfo.REMOTE_GROUP_CALL_REQUEST, 157,
                        McpttInfo.REMOTE_PRIVATE_CALL_REQUEST, 158,
                        McpttInfo.TRANSFER_REQUEST, 170,
                        McpttInfo.FORWARD_REQUEST, 173)
                .forEach((type, code) -> assertThat(ben.agent
                                .send(ben.message(ANN, none.with(REQUEST_TYPE, type)))
                                .outcome())
                        .isEqualTo("403/" + code));

        assertThat(ben.agent
                        .send(ScriptedCallClient.with(ben.message(ANN, none), REGROUP))
                        .outcome())
                .isEqualTo("403/160");
    }

    @InBothLayouts
    void regroupingByMessageGets480FromAUserWhoMayRegroup(ServerLayout layout) {
        logOn(layout, site("", BEN + ", allow: [regroup]"));

        assertThat(ben.agent
                        .send(ScriptedCallClient.with(ben.message(ANN, McpttInfo.EMPTY), REGROUP))
                        .outcome())
                .isEqualTo("480");
    }
}
