package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.BROADCAST_IND;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;
import static org.callsign.codec.McpttInfo.NON_ACKNOWLEDGED_USERS;
import static org.callsign.codec.McpttInfo.RELEASE_REASON;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.policy.CallPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.FloorPriorityPolicy;
import org.callsign.api.policy.PreemptionPolicy;
import org.callsign.api.view.CallView;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.Sdp;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.call.CallControl;
import org.callsign.ports.call.GroupActivities;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;

class GroupCallTest extends GroupScenario {
    @InBothLayouts
    void invitesTheAffiliatedAndAnswersOnTheFirst200(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        amy.affiliated();
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE).with("Answer-Mode", "Auto"));
        ScriptedCallDialog anns = ann.invited();
        ScriptedCallDialog bobs = bob.invited();
        assertThat(call.outcome()).isEqualTo("unanswered");
        assertThat(amy.wasInvited()).isFalse();
        assertThat(bobs.invite().info().get(REQUEST_URI)).contains(Uri.of(BOB));
        assertThat(bobs.invite().info().get(CALLING_GROUP_ID)).contains(GroupId.of(FIRE));
        assertThat(bobs.invite().info().get(CALLING_USER_ID)).contains(ben.user());
        assertThat(header(bobs.invite(), "Answer-Mode")).isEqualTo("Manual");

        anns.answer();
        bobs.answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, BEN, BOB);
        call.hangUp();
        assertThat(anns.up()).isTrue();
        bobs.hangUp();
        assertThat(anns.up()).as("the last participant").isFalse();
    }

    @InBothLayouts
    void theGroupDocumentIsChecked(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL) + """
                  - {id: sip:off@a.org, disabled: true, members: [sip:ben@b.org]}
                  - {id: sip:others@a.org, members: [sip:ann@a.org]}
                  - {id: sip:chat@a.org, type: chat, members: [sip:ben@b.org]}
                  - {id: sip:template@a.org, preconfigured-group-use-only: true, members: [sip:ben@b.org]}
                  - {id: sip:unjoined@a.org, members: [sip:ben@b.org]}
                """));

        assertThat(ben.dial(ben.groupCall("sip:nowhere@c.org")).outcome()).isEqualTo("404/142");
        assertThat(ben.dial(ScriptedCallClient.with(ben.groupCall(FIRE), ben.sdp(PCMU)))
                        .outcome())
                .isEqualTo("488");
        assertThat(ben.dial(ben.groupCall(FIRE).with("Accept-Contact", "*;+g.3gpp.mcptt"))
                        .outcome())
                .isEqualTo("403");
        assertThat(ben.dial(ben.groupCall(FIRE, ScriptedCallClient.EMERGENCY.with(IMMINENT_PERIL_IND, true)))
                        .outcome())
                .isEqualTo("403/150");
        assertThat(ben.dial(ben.groupCall("sip:none@a.org")).outcome()).isEqualTo("404/113");
        assertThat(ben.dial(ben.groupCall("sip:off@a.org")).outcome()).isEqualTo("403/115");
        assertThat(ben.dial(ben.groupCall("sip:others@a.org")).outcome()).isEqualTo("403/116");
        assertThat(ben.dial(ben.chatCall(FIRE)).outcome()).isEqualTo("404/117");
        assertThat(ben.dial(ben.groupCall("sip:chat@a.org")).outcome()).isEqualTo("404/118");
        assertThat(ben.dial(ben.groupCall("sip:template@a.org")).outcome()).isEqualTo("403/167");
        assertThat(ben.dial(ben.groupCall(FIRE).with("Resource-Priority", "mcpttp.15"))
                        .outcome())
                .isEqualTo("403");
        assertThat(ben.dial(ben.groupCall("sip:unjoined@a.org")).outcome()).isEqualTo("403/120");
        assertThat(ann.wasInvited()).isFalse();
    }

    @InBothLayouts
    void theRulesSayWhoMayStartAndJoin(ServerLayout layout) {
        affiliateAll(layout, site(fire(allWith(BEN, "deny: [initiate-conference, join-handling]"))));
        assertThat(ben.dial(ben.groupCall(FIRE)).outcome()).isEqualTo("403/119");
        amy.answersAtOnce();
        ann.dial(ann.groupCall(FIRE));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.of(486));

        assertThat(ben.dial(ben.groupCall(FIRE)).outcome()).isEqualTo("403/121");
        assertThat(ben.dial(ben.rejoin(bens.session(), ben.groupCall(FIRE))).outcome())
                .isEqualTo("403/121");
        assertThat(bob.dial(bob.groupCall(FIRE)).outcome()).isEqualTo("200/123");
        assertThat(bob.invited().cancelled())
                .as("the invitation that the join crossed")
                .isTrue();
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, AMY, BOB);
    }

    @InBothLayouts
    void enoughMembersMustBeAffiliated(ServerLayout layout) {
        affiliateAll(
                layout,
                site(fire(allWith(AMY, "affiliation-to-group-required: true")
                        + ", minimum-number-of-affiliated-members: 4")));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        bob.affiliated();
        assertThat(call.up()).isFalse();
        assertThat(ben.dial(ben.groupCall(FIRE)).outcome()).isEqualTo("480/112");

        s.edit(site(fire(allWith(AMY, "affiliation-to-group-required: true"))));
        amy.affiliated();
        assertThat(ben.dial(ben.groupCall(FIRE)).outcome()).isEqualTo("480/112");
    }

    @InBothLayouts
    void waitsForTheMinimumNumberAndFailsWhenItCannotBeReached(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL + ", minimum-number-to-start: 2")));
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));
        ScriptedCallDialog anns = ann.invited().answer();
        amy.invited().respond(SipResponse.of(486));
        assertThat(call.outcome()).isEqualTo("unanswered");

        bob.invited().respond(SipResponse.of(603));

        assertThat(call.outcome()).isEqualTo("480");
        assertThat(anns.up()).isFalse();
    }

    @InBothLayouts
    void failsIfNobodyCanBeInvitedOrNobodyAnswers(ServerLayout layout) {
        logOn(layout, site(fire(ALL)));
        assertThat(ben.affiliated(FIRE).dial(ben.groupCall(FIRE)).outcome()).isEqualTo("480");
        ann.affiliated(FIRE);
        ben.dial(ben.groupCall(FIRE)).cancel();
        assertThat(ann.invited().cancelled()).isTrue();
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));
        pass(61);

        assertThat(call.outcome()).isEqualTo("480");
        assertThat(ann.invited().cancelled()).isTrue();
    }

    @InBothLayouts
    void proceedsWithoutARequiredMemberAndSaysWhoIsMissing(ServerLayout layout) {
        affiliateAll(layout, site(fire(allWith(BOB, "required: true"))));
        ann.answersAtOnce();
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));
        assertThat(call.outcome()).isEqualTo("unanswered");
        pass(5);

        assertThat(call.outcome()).isEqualTo("200/111");
        assertThat(call.last("INFO").info().get(NON_ACKNOWLEDGED_USERS).orElseThrow())
                .containsExactlyInAnyOrder(amy.user(), bob.user());
    }

    @InBothLayouts
    void isAbandonedWithoutARequiredMember(ServerLayout layout) {
        affiliateAll(
                layout,
                site(fire(allWith(BOB, "required: true")
                        + ", action-upon-expiration-of-timeout-for-acknowledgement-of-required-members: abandon")));
        ann.answersAtOnce();
        ScriptedCallDialog late = ben.dial(ben.groupCall(FIRE));
        pass(5);
        assertThat(late.outcome()).isEqualTo("480/112");
        assertThat(ann.invited().up()).isFalse();
        assertThat(bob.invited().cancelled()).isTrue();

        ScriptedCallDialog refused = ben.dial(ben.groupCall(FIRE));
        bob.invited().respond(SipResponse.of(486));
        assertThat(refused.outcome()).isEqualTo("486/112");

        ScriptedCallDialog complete = ben.dial(ben.groupCall(FIRE));
        bob.invited().answer();
        assertThat(complete.outcome()).isEqualTo("200");
    }

    @InBothLayouts
    void aFullCallTakesANewcomerOnlyByPreemption(ServerLayout layout) {
        affiliateAll(layout, site(fire(allWith(BOB, "required: true") + ", max-participant-count: 2")));
        bob.answersAtOnce();
        assertThat(ben.dial(ben.groupCall(FIRE)).outcome()).isEqualTo("200/122");
        assertThat(ann.dial(ann.groupCall(FIRE)).outcome()).isEqualTo("486/122");

        s.deploy((PreemptionPolicy) full -> Optional.of(bob.user()));

        assertThat(ann.dial(ann.groupCall(FIRE)).outcome()).isEqualTo("200/123");
        assertThat(bob.invited().up()).isFalse();
        assertThat(participants(FIRE)).containsExactly(BEN, ANN);
    }

    @InBothLayouts
    void aSessionIdentityRejoinsItsCallAndNoOther(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        call.hangUp();
        ScriptedCallDialog again = ben.dial(ben.rejoin(call.session(), ben.groupCall(FIRE)));
        assertThat(again.outcome()).isEqualTo("200");
        assertThat(again.session().toString()).isEqualTo(call.session().toString());

        ben.affiliated();
        assertThat(again.up()).as("de-affiliated").isFalse();
        assertThat(ben.dial(ben.rejoin(call.session(), ben.groupCall(FIRE))).outcome())
                .isEqualTo("403/120");
        pass(31);
        assertThat(participants(FIRE)).as("after the hang time").isEmpty();
        assertThat(bob.dial(bob.rejoin(call.session(), bob.groupCall(FIRE))).outcome())
                .isEqualTo("404");
    }

    @InBothLayouts
    void eachClientThatAffiliatesEntersLate(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallClient second = radio(BOB).answersAtOnce().affiliated(FIRE);

        assertThat(second.invited().up()).isTrue();
        assertThat(bob.dialogs).singleElement().matches(ScriptedCallDialog::up);
        assertThat(participants(FIRE)).hasSize(4);
    }

    @InBothLayouts
    void endsAtItsMaximumDurationOrWithItsInitiator(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL + ", maximum-duration: 20s, release-when-initiator-leaves: true")));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        pass(20);
        assertThat(call.up()).isFalse();

        everyoneInACall(McpttInfo.EMPTY).hangUp();
        assertThat(bob.dialogs).hasSize(2).noneMatch(ScriptedCallDialog::up);
    }

    @InBothLayouts
    void aBroadcastReachesTheMembersAndEndsWithItsInitiator(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY.with(BROADCAST_IND, true));
        ScriptedCallDialog bobs = bob.invited();
        assertThat(bobs.invite().info().is(BROADCAST_IND)).isTrue();
        assertThat(s.a.ask(GroupActivities.class, calls -> calls.activityOf(GroupId.of(FIRE)))
                        .broadcastAlias())
                .contains(GroupId.of(FIRE));

        call.hangUp();

        assertThat(bobs.up()).isFalse();
    }

    @InBothLayouts
    void aChatCallInvitesNobodyAffiliatesWhoeverJoinsAndLastsUntilTheLastLeaves(ServerLayout layout) {
        logOn(layout, site(fire(ALL + ", type: chat")));
        amy.affiliated(FIRE);
        ScriptedCallDialog bens = ben.dial(ben.chatCall(FIRE));
        ScriptedCallDialog anns = ann.dial(ann.chatCall(FIRE));
        assertThat(List.of(bens, anns)).extracting(ScriptedCallDialog::outcome).containsOnly("200");
        assertThat(amy.wasInvited()).isFalse();
        List<?> implicit = s.b.ask(ServedAffiliations.class, served -> served.of(ben.user()));
        assertThat(implicit).hasSize(1);

        anns.hangUp();
        pass(120);

        assertThat(participants(FIRE)).containsExactly(BEN);
    }

    @InBothLayouts
    void theUsersLimitsOnCallsAndAffiliationsHold(ServerLayout layout) {
        String groups = fire(ALL + ", type: chat") + "  - {id: sip:two@a.org, type: chat, " + ALL + "}";
        logOn(layout, site(groups, BEN + ", max-simultaneous-calls: 1", BOB + ", max-affiliations: 1"));
        ScriptedCallDialog first = ben.dial(ben.chatCall(FIRE));
        bob.dial(bob.chatCall(FIRE));

        assertThat(ben.dial(ben.chatCall("sip:two@a.org")).outcome()).isEqualTo("486/103");
        assertThat(bob.dial(bob.chatCall("sip:two@a.org")).outcome()).isEqualTo("486/102");
        first.hangUp();
        assertThat(ben.dial(ben.chatCall("sip:two@a.org")).outcome()).isEqualTo("200");
    }

    @InBothLayouts
    void policiesAdmitCallersAndSetTheirFloorPriority(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        s.deploy(
                (CallPolicy) call -> call.caller().equals(bob.user()) ? Decision.deny("no") : Decision.abstain(),
                (FloorPriorityPolicy) floor -> Optional.of(floor.user().equals(ben.user()) ? 3 : 2));
        assertThat(bob.dial(bob.groupCall(FIRE)).outcome()).isEqualTo("403/100");

        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);

        assertThat(call.response().part(Sdp.class).orElseThrow().text()).contains("mc_priority=3");
        assertThat(bob.invited().invite().part(Sdp.class).orElseThrow().text()).contains("mc_priority=2");
        s.deploy((FloorPriorityPolicy) floor -> Optional.of(1));
        assertThat(call.reinvite(McpttInfo.EMPTY)
                        .response()
                        .part(Sdp.class)
                        .orElseThrow()
                        .text())
                .contains("mc_priority=1");
    }

    @InBothLayouts
    void theOperatorEndsACall(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        String id = s.a.service(CallView.class).calls().get(0).id();

        assertThat(s.a.<CallControl, Boolean>ask(CallControl.class, control -> control.end(id)))
                .isTrue();
        s.settle();

        assertThat(call.last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.ADMINISTRATOR_ACTION);
    }
}
