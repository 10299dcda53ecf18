package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.RELEASE_REASON;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.List;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

class FirstToAnswerTest extends CallScenario {
    @InBothLayouts
    void theFirstToAnswerIsConnectedAndTheRestAreCancelled(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.firstToAnswer(AMY, BEN, BOB));
        ScriptedCallDialog amys = amy.invited().respond(SipResponse.of(180));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.of(180));
        ScriptedCallDialog bobs = bob.invited();
        assertThat(call.progress()).containsExactly(183);
        assertThat(header(bens.invite(), "Priv-Answer-Mode")).isEqualTo("Manual");
        assertThat(bens.invite().info().get(REQUEST_URI)).contains(Uri.of(BEN));
        assertThat(bens.invite().info().get(CALLING_USER_ID)).contains(ann.user());
        assertThat(bens.invite().part(ResourceLists.class)).isEmpty();

        bens.answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BEN));
        assertThat(List.of(amys, bobs)).allMatch(ScriptedCallDialog::cancelled);
        call.hangUp();
        assertThat(bens.up()).isFalse();
    }

    @InBothLayouts
    void anAnswerThatCrossesTheCancelIsAcknowledgedAndReleased(ServerLayout layout) {
        logOn(layout, site(""));
        ben.onCancel = callDialog -> callDialog.post(ben.ok());
        ScriptedCallDialog call = ann.dial(ann.firstToAnswer(AMY, BEN));

        amy.invited().answer();

        ScriptedCallDialog loser = ben.invited();
        assertThat(loser.received).extracting(SipRequest::method).containsExactly("CANCEL", "ACK", "BYE");
        assertThat(loser.last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.NOT_SELECTED_FOR_CALL);
        assertThat(call.up()).isTrue();
    }

    @InBothLayouts
    void ofTwoAnswersAtOnceOneIsNotSelected(ServerLayout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        bob.answersAtOnce();

        ScriptedCallDialog call = ann.dial(ann.firstToAnswer(BEN, BOB));

        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BEN));
        assertThat(ben.invited().up()).isTrue();
        assertThat(bob.invited().last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.NOT_SELECTED_FOR_CALL);
    }

    @InBothLayouts
    void aLoserThatSendsNo487GetsBye(ServerLayout layout) {
        logOn(layout, site(""));
        ben.onCancel = callDialog -> {};
        ann.dial(ann.firstToAnswer(AMY, BEN));
        ScriptedCallDialog loser = ben.invited().respond(SipResponse.of(180));
        amy.invited().answer();
        assertThat(loser.got("BYE")).isEmpty();

        pass(5);

        assertThat(loser.last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.NOT_SELECTED_FOR_CALL);
    }

    @InBothLayouts
    void aRefusalCountsOnlyWhenAllHaveRefused(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.firstToAnswer("sip:nobody@b.org", BEN, BOB));
        ben.invited().respond(SipResponse.of(480).with(McpttWarning.DECLINED));
        assertThat(call.outcome()).isEqualTo("unanswered");

        bob.invited().respond(SipResponse.of(500));

        assertThat(call.outcome()).isEqualTo("480/110");
    }

    @InBothLayouts
    void anAnswerWithoutTheCodecDoesNotWin(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.firstToAnswer(BEN, BOB));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.OK.with(Body.of(ben.sdp(PCMU))));
        bob.invited().answer();

        assertThat(bens.up()).isFalse();
        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BOB));
    }

    @InBothLayouts
    void theCallersCancelClearsEveryLeg(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.firstToAnswer(AMY, BEN));
        call.cancel();

        assertThat(call.outcome()).isEqualTo("487");
        assertThat(List.of(amy.invited(), ben.invited())).allMatch(ScriptedCallDialog::cancelled);
    }

    @InBothLayouts
    void ringingIsBounded(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.firstToAnswer(BEN));
        pass(61);

        assertThat(call.outcome()).isEqualTo("480");
        assertThat(ben.invited().cancelled()).isTrue();
    }

    @InBothLayouts
    void theCallerNeedsThePermissionAndSomeoneOnTheirList(ServerLayout layout) {
        logOn(
                layout,
                site(
                        "",
                        ANN + ", deny: [request-first-to-answer-call]",
                        AMY + ", deny: [private-call-to-any-user], private-call-list: [" + BEN + "]"));

        assertThat(ann.dial(ann.firstToAnswer(BEN)).outcome()).isEqualTo("403/156");
        assertThat(amy.dial(amy.firstToAnswer(ANN, BOB)).outcome()).isEqualTo("403/153");
        assertThat(amy.dial(amy.invite(McpttInfo.EMPTY.with(SESSION_TYPE, SessionType.FIRST_TO_ANSWER)))
                        .outcome())
                .isEqualTo("403/145");
        amy.dial(amy.firstToAnswer(BEN, BOB));
        assertThat(ben.wasInvited()).isTrue();
        assertThat(bob.wasInvited()).isFalse();
    }

    @InBothLayouts
    void aListIsLimited(ServerLayout layout) {
        logOn(layout, site("service: {max-list-entries: 2}"));

        assertThat(ann.dial(ann.firstToAnswer(AMY, BEN, BOB)).outcome()).isEqualTo("403");
    }
}
