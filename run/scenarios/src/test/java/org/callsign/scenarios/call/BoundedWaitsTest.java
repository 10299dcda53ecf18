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
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** Whoever falls silent, the other side gets its answer. */
class BoundedWaitsTest extends GroupScenario {
    private SentRequest upgradeThatBenAnswersWith(ServerLayout layout, int status) {
        logOn(layout, site("service: {private-call: {hang-time: 10h}}"));
        ben.answersAtOnce().onReinvite = reinvite -> reinvite.post(SipResponse.of(status));
        return ann.dial(ann.privateCall(BEN)).reinvite(ScriptedCallClient.EMERGENCY);
    }

    @InBothLayouts
    void aCalleeThatIsOutOfReach(ServerLayout layout) {
        logOn(layout, site(""));
        s.world.network.blocked = sent -> sent.to().equals(ben.agent.address);

        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        pass(33);

        assertThat(call.outcome()).isEqualTo("408");
    }

    @Test
    void aPeerThatNeverAnswersOrNeverCancels() {
        logOn(ServerLayout.SCRIPTED_PEER, site(""));
        ScriptedCallClient peer = radio(s.peer);
        SipRequest invite = s.peer.request("INVITE", s.a.site().participating())
                .with("Contact", "<sip:controlling@b.org;gr=1>;isfocus")
                .with(Body.of(
                        peer.sdp(),
                        McpttInfo.EMPTY.with(REQUEST_URI, Uri.of(AMY)).with(CALLING_USER_ID, UserId.of(BEN))));

        List<ScriptedCallDialog> calls = List.of(ann.dial(ann.groupCall("sip:theirs@b.org")), peer.dial(invite));
        pass(181);

        assertThat(calls).extracting(ScriptedCallDialog::outcome).containsOnly("408");
        assertThat(List.of(peer.invited(), amy.invited())).allMatch(ScriptedCallDialog::cancelled);
    }

    @Test
    void anAliasWhoseOwnerIsSilent() {
        logOn(ServerLayout.TWO_SERVERS, site(""));
        s.world.network.blocked = sent -> sent.to().equals(s.b.address);

        ScriptedCallDialog call = ann.dial(ann.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF));
        pass(41);

        assertThat(call.outcome()).isEqualTo("403/145");
    }

    @InBothLayouts
    void aPrackThatNeverComes(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN).with("Require", "100rel"));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.of(180));

        pass(33);

        assertThat(call.outcome()).isEqualTo("504");
        assertThat(bens.cancelled()).isTrue();
    }

    @InBothLayouts
    void anUpgradeWhoseOtherSideIsAlwaysBusy(ServerLayout layout) {
        SentRequest upgrade = upgradeThatBenAnswersWith(layout, 491);
        pass(40);

        assertThat(upgrade.outcome()).isEqualTo("200");
        assertThat(ben.invited().got("INVITE")).hasSize(10);
    }

    @InBothLayouts
    void anUpgradeWhoseOtherSideNeverFinishesItsAnswer(ServerLayout layout) {
        SentRequest upgrade = upgradeThatBenAnswersWith(layout, 100);
        pass(70);

        assertThat(upgrade.answered()).isTrue();
    }

    @InBothLayouts
    void aRestoredLegThatAlwaysAsksForALaterTry(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL + ", hang-timer: 3h")));
        everyoneInACall(McpttInfo.EMPTY);
        amy.onReinvite = reinvite -> reinvite.post(SipResponse.unavailable("busy"));

        s.a.media.put("address", "127.0.0.9");
        s.a.restart();
        pass(75);

        assertThat(amy.invited().got("BYE")).hasSize(1);
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, BEN, BOB);
    }
}
