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
import org.callsign.scenarios.Layout;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;

class FirstToAnswerTest extends CallScenario {
    @InBothLayouts
    void theFirstToAnswerIsConnectedAndTheRestAreCancelled(Layout layout) {
        logOn(layout, site(""));
        Line call = ann.dial(ann.firstToAnswer(AMY, BEN, BOB));
        Line amys = amy.invited().respond(Response.of(180));
        Line bens = ben.invited().respond(Response.of(180));
        Line bobs = bob.invited();
        assertThat(call.progress()).containsExactly(183);
        assertThat(header(bens.invite(), "Priv-Answer-Mode")).isEqualTo("Manual");
        assertThat(bens.invite().info().get(REQUEST_URI)).contains(Uri.of(BEN));
        assertThat(bens.invite().info().get(CALLING_USER_ID)).contains(ann.user());
        assertThat(bens.invite().part(ResourceLists.class)).isEmpty();

        bens.answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BEN));
        assertThat(List.of(amys, bobs)).allMatch(Line::cancelled);
        call.hangUp();
        assertThat(bens.up()).isFalse();
    }

    @InBothLayouts
    void anAnswerThatCrossesTheCancelIsAcknowledgedAndReleased(Layout layout) {
        logOn(layout, site(""));
        ben.onCancel = line -> line.post(ben.ok());
        Line call = ann.dial(ann.firstToAnswer(AMY, BEN));

        amy.invited().answer();

        Line loser = ben.invited();
        assertThat(loser.received).extracting(Request::method).containsExactly("CANCEL", "ACK", "BYE");
        assertThat(loser.last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.NOT_SELECTED_FOR_CALL);
        assertThat(call.up()).isTrue();
    }

    @InBothLayouts
    void ofTwoAnswersAtOnceOneIsNotSelected(Layout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        bob.answersAtOnce();

        Line call = ann.dial(ann.firstToAnswer(BEN, BOB));

        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BEN));
        assertThat(ben.invited().up()).isTrue();
        assertThat(bob.invited().last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.NOT_SELECTED_FOR_CALL);
    }

    @InBothLayouts
    void aLoserThatSendsNo487GetsBye(Layout layout) {
        logOn(layout, site(""));
        ben.onCancel = line -> {};
        ann.dial(ann.firstToAnswer(AMY, BEN));
        Line loser = ben.invited().respond(Response.of(180));
        amy.invited().answer();
        assertThat(loser.got("BYE")).isEmpty();

        pass(5);

        assertThat(loser.last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.NOT_SELECTED_FOR_CALL);
    }

    @InBothLayouts
    void aRefusalCountsOnlyWhenAllHaveRefused(Layout layout) {
        logOn(layout, site(""));
        Line call = ann.dial(ann.firstToAnswer("sip:nobody@b.org", BEN, BOB));
        ben.invited().respond(Response.of(480).with(Warning.DECLINED));
        assertThat(call.outcome()).isEqualTo("unanswered");

        bob.invited().respond(Response.of(500));

        assertThat(call.outcome()).isEqualTo("480/110");
    }

    @InBothLayouts
    void anAnswerWithoutTheCodecDoesNotWin(Layout layout) {
        logOn(layout, site(""));
        Line call = ann.dial(ann.firstToAnswer(BEN, BOB));
        Line bens = ben.invited().respond(Response.OK.with(Body.of(ben.sdp(PCMU))));
        bob.invited().answer();

        assertThat(bens.up()).isFalse();
        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BOB));
    }

    @InBothLayouts
    void theCallersCancelClearsEveryLeg(Layout layout) {
        logOn(layout, site(""));
        Line call = ann.dial(ann.firstToAnswer(AMY, BEN));
        call.cancel();

        assertThat(call.outcome()).isEqualTo("487");
        assertThat(List.of(amy.invited(), ben.invited())).allMatch(Line::cancelled);
    }

    @InBothLayouts
    void ringingIsBounded(Layout layout) {
        logOn(layout, site(""));
        Line call = ann.dial(ann.firstToAnswer(BEN));
        pass(61);

        assertThat(call.outcome()).isEqualTo("480");
        assertThat(ben.invited().cancelled()).isTrue();
    }

    @InBothLayouts
    void theCallerNeedsThePermissionAndSomeoneOnTheirList(Layout layout) {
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
    void aListIsLimited(Layout layout) {
        logOn(layout, site("service: {max-list-entries: 2}"));

        assertThat(ann.dial(ann.firstToAnswer(AMY, BEN, BOB)).outcome()).isEqualTo("403");
    }
}
