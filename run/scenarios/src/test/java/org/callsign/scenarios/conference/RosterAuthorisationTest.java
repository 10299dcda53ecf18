package org.callsign.scenarios.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.RosterPolicy;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSipAgent;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** TS 24.379 10.1.3.3 and 10.1.3.4.1: who may subscribe, at first and later. */
class RosterAuthorisationTest extends RosterScenario {
    private static final String CLOSED = SITE.replace("type: chat,", "type: chat, deny: [conference-state],");

    private ScriptedCallClient ann;

    private void annTalks(ServerLayout layout, String site) {
        s = new Scenario(layout, site);
        talking(BEN);
        ann = talking(ANN);
    }

    private String outcome(SipRequest subscribe) {
        return ann.agent.send(subscribe).outcome();
    }

    @InBothLayouts
    void anUnknownSessionGets137AndAnUnknownSender141(ServerLayout layout) {
        annTalks(layout, SITE);
        Uri session = callDialog(ann).session();
        ScriptedClient nonParticipant = s.phone(AMY);

        SentRequest unknown = ann.agent.send(subscribe(ann.agent, Uri.of(session + "0"), about(TALK)));
        assertThat(unknown.outcome()).isEqualTo("404/137");
        assertThat(unknown.header("Warning")).endsWith("\"137 the indicated group call does not exist\"");
        assertThat(outcome(subscribe(ann.agent, s.a.site().participating(), about(TALK))))
                .isEqualTo("404/137");
        assertThat(nonParticipant
                        .send(subscribe(nonParticipant, session, about(TALK)))
                        .outcome())
                .isEqualTo("404/141");
    }

    @InBothLayouts
    void aCallThatIsOverGets137EvenIfTheGroupHasAnother(ServerLayout layout) {
        annTalks(layout, SITE);
        SipRequest late = subscribe(ann, TALK);
        radios.forEach(radio -> callDialog(radio).hangUp());
        assertThat(fetch(ann, TALK).outcome()).isEqualTo("404/137");

        talking(BEN);
        assertThat(outcome(late)).isEqualTo("404/137");
    }

    @InBothLayouts
    void aNonParticipantGets138WhomeverItNames(ServerLayout layout) {
        annTalks(layout, SITE);
        ScriptedSipAgent amy = radio(AMY, TALK).agent;
        McpttInfo asAnn = about(TALK).with(McpttInfo.CALLING_USER_ID, UserId.of(ANN));

        assertThat(amy.send(subscribe(amy, callDialog(ann).session(), asAnn)).outcome())
                .isEqualTo("403/138");
        assertThat(amy.send(subscribe(amy, callDialog(ann).session(), asAnn).with("Expires", "0"))
                        .outcome())
                .isEqualTo("403/138");
        assertThat(amy.take("NOTIFY")).isEmpty();
    }

    @InBothLayouts
    void anotherGroupGets138AndNoGroupMeansTheCalls(ServerLayout layout) {
        annTalks(layout, SITE);

        assertThat(watch(ann, FIRE).outcome()).isEqualTo("403/138");
        assertThat(outcome(subscribe(ann, TALK).with(Body.EMPTY))).isEqualTo("200");
    }

    @InBothLayouts
    void anAcceptThatExcludesTheRosterGets406(ServerLayout layout) {
        annTalks(layout, SITE);
        SipRequest plain = subscribe(ann, TALK);

        assertThat(List.of("application/pidf+xml", "*/*, application/conference-info+xml;q=0"))
                .allSatisfy(accept -> assertThat(outcome(subscribe(ann, TALK).with("Accept", accept)))
                        .isEqualTo("406"));
        assertThat(List.of("multipart/mixed, Application/Conference-Info+XML", "application/conference-info", "*/*"))
                .allSatisfy(accept -> assertThat(outcome(subscribe(ann, TALK).with("Accept", accept)))
                        .isEqualTo("200"));
        assertThat(outcome(
                        new SipRequest("SUBSCRIBE", plain.uri(), plain.headers().without("Accept"), plain.body())))
                .isEqualTo("200");
    }

    @InBothLayouts
    void aBroadcastCallGets105(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        ScriptedCallClient ben = radio(BEN, FIRE).answersAtOnce();
        ann = radio(ANN, FIRE);
        ann.dial(ann.groupCall(FIRE, McpttInfo.EMPTY.with(McpttInfo.BROADCAST_IND, true)));

        assertThat(List.of(watch(ann, FIRE), fetch(ann, FIRE), watch(ben, FIRE)))
                .extracting(ScriptedSubscription::outcome)
                .containsOnly("480/105");
    }

    @InBothLayouts
    void anInvitedMemberMaySubscribeButLearnsNothingMoreAfterDeclining(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        ScriptedCallClient bob = radio(BOB, FIRE).answersAtOnce();
        ScriptedCallClient ben = radio(BEN, FIRE);
        ann = radio(ANN, FIRE);
        ben.dial(ben.groupCall(FIRE));
        ScriptedSubscription subscription = watch(ann, FIRE);
        assertThat(roster(subscription)).containsExactlyInAnyOrder(BEN, BOB);

        callDialog(ann).respond(SipResponse.of(486));
        callDialog(bob).hangUp();

        assertThat(subscription.state()).isEqualTo("terminated;reason=noresource");
        assertThat(documents(subscription)).hasSize(1);
    }

    @InBothLayouts
    void theGroupsRuleGives138WhateverAPolicyAllows(ServerLayout layout) {
        annTalks(layout, CLOSED);
        s.deploy((RosterPolicy) request -> Decision.allow());

        assertThat(watch(ann, TALK).outcome()).isEqualTo("403/138");
    }

    @InBothLayouts
    void anEditToTheSiteEndsSubscriptionsThatItNoLongerAllows(ServerLayout layout) {
        annTalks(layout, SITE);
        ScriptedSubscription subscription = watch(ann, TALK);
        s.edit(SITE + "  - {id: sip:new@a.org, members: [sip:amy@a.org]}");
        assertThat(subscription.state()).isEqualTo("active");

        s.edit(CLOSED);
        assertThat(subscription.state()).isEqualTo("terminated;reason=rejected");
    }

    @InBothLayouts
    void aPolicyRefusesNewSubscriptionsAndEndsExistingOnes(ServerLayout layout) {
        annTalks(layout, SITE);
        ScriptedSubscription anns = watch(ann, TALK);
        ScriptedSubscription bens = watch(radios.get(0), TALK);

        s.deploy((RosterPolicy) request -> (request.requester() + " " + request.group()).equals(ANN + " " + TALK)
                ? Decision.deny("off duty")
                : Decision.abstain());

        assertThat(anns.state()).isEqualTo("terminated;reason=rejected");
        assertThat(bens.state()).isEqualTo("active");
        assertThat(watch(ann, TALK).outcome()).isEqualTo("403/138");
    }

    @Test
    void aUserWhoLeavesWhileThePolicyThinksIsRefused() {
        annTalks(ServerLayout.ONE_SERVER, SITE);
        s.deploy((RosterPolicy) request -> Decision.allow());

        SentRequest subscribe = ann.agent.post(subscribe(ann, TALK));
        callDialog(ann).hangUp();

        assertThat(subscribe.outcome()).isEqualTo("403/138");
    }
}
