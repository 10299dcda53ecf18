package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.List;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.Exchange;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.junit.jupiter.api.Test;

/** Whoever falls silent, the other side gets its answer. */
class BoundedWaitsTest extends GroupScenario {
    private Exchange upgradeThatBenAnswersWith(Layout layout, int status) {
        logOn(layout, site("service: {private-call: {hang-time: 10h}}"));
        ben.answersAtOnce().onReinvite = reinvite -> reinvite.post(Response.of(status));
        return ann.dial(ann.privateCall(BEN)).reinvite(Radio.EMERGENCY);
    }

    @InBothLayouts
    void aCalleeThatIsOutOfReach(Layout layout) {
        logOn(layout, site(""));
        s.world.network.blocked = sent -> sent.to().equals(ben.agent.address);

        Line call = ann.dial(ann.privateCall(BEN));
        pass(33);

        assertThat(call.outcome()).isEqualTo("408");
    }

    @Test
    void aPeerThatNeverAnswersOrNeverCancels() {
        logOn(Layout.SCRIPTED_PEER, site(""));
        Radio peer = radio(s.peer);
        Request invite = s.peer.request("INVITE", s.a.site().participating())
                .with("Contact", "<sip:controlling@b.org;gr=1>;isfocus")
                .with(Body.of(
                        peer.sdp(),
                        McpttInfo.EMPTY.with(REQUEST_URI, Uri.of(AMY)).with(CALLING_USER_ID, UserId.of(BEN))));

        List<Line> calls = List.of(ann.dial(ann.groupCall("sip:theirs@b.org")), peer.dial(invite));
        pass(181);

        assertThat(calls).extracting(Line::outcome).containsOnly("408");
        assertThat(List.of(peer.invited(), amy.invited())).allMatch(Line::cancelled);
    }

    @Test
    void anAliasWhoseOwnerIsSilent() {
        logOn(Layout.TWO_SERVERS, site(""));
        s.world.network.blocked = sent -> sent.to().equals(s.b.address);

        Line call = ann.dial(ann.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF));
        pass(41);

        assertThat(call.outcome()).isEqualTo("403/145");
    }

    @InBothLayouts
    void aPrackThatNeverComes(Layout layout) {
        logOn(layout, site(""));
        Line call = ann.dial(ann.privateCall(BEN).with("Require", "100rel"));
        Line bens = ben.invited().respond(Response.of(180));

        pass(33);

        assertThat(call.outcome()).isEqualTo("504");
        assertThat(bens.cancelled()).isTrue();
    }

    @InBothLayouts
    void anUpgradeWhoseOtherSideIsAlwaysBusy(Layout layout) {
        Exchange upgrade = upgradeThatBenAnswersWith(layout, 491);
        pass(40);

        assertThat(upgrade.outcome()).isEqualTo("200");
        assertThat(ben.invited().got("INVITE")).hasSize(10);
    }

    @InBothLayouts
    void anUpgradeWhoseOtherSideNeverFinishesItsAnswer(Layout layout) {
        Exchange upgrade = upgradeThatBenAnswersWith(layout, 100);
        pass(70);

        assertThat(upgrade.answered()).isTrue();
    }

    @InBothLayouts
    void aRestoredLegThatAlwaysAsksForALaterTry(Layout layout) {
        affiliateAll(layout, site(fire(ALL + ", hang-timer: 3h")));
        everyoneInACall(McpttInfo.EMPTY);
        amy.onReinvite = reinvite -> reinvite.post(Response.unavailable("busy"));

        s.a.media.put("address", "127.0.0.9");
        s.a.restart();
        pass(75);

        assertThat(amy.invited().got("BYE")).hasSize(1);
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, BEN, BOB);
    }
}
