package org.callsign.scenarios.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;
import static org.callsign.codec.McpttInfo.MC_ORG;
import static org.callsign.codec.McpttInfo.ORIGINATED_BY;
import static org.callsign.codec.McpttInfo.RELEASE_REASON;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.EmergencyCancellationPolicy;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.Sdp;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.CallControl;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.Dialog;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

class EmergencyTest extends GroupScenario {
    private static final String PRIORITY = "Resource-Priority";
    private static final McpttInfo ALERT = McpttInfo.EMPTY.with(ALERT_IND, true);
    private static final McpttInfo NO_ALERT = McpttInfo.EMPTY.with(ALERT_IND, false);
    private static final OpaquePart LOCATION = OpaquePart.of(OpaquePart.LOCATION, "<location-info/>".getBytes(UTF_8));

    @InBothLayouts
    void anEmergencyCallAffiliatesItsCallerAndItsStateOutlivesCallAndRestart(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL), BEN + ", mission-critical-organization: Rescue"));
        ben.affiliated();
        Stream.of(ann, amy, bob).forEach(ScriptedCallClient::answersAtOnce);
        ScriptedCallDialog call =
                ben.dial(ScriptedCallClient.with(ben.groupCall(FIRE, ScriptedCallClient.ALERTING_EMERGENCY), LOCATION)
                        .with(PRIORITY, "mcpttp.15"));
        SipRequest invite = bob.invited().invite();
        assertThat(call.outcome()).isEqualTo("200");
        assertThat(ben.wasInvited()).isFalse();
        assertThat(indicators(invite)).containsExactly("emergency-ind=true", "alert-ind=true");
        assertThat(header(invite, PRIORITY)).isEqualTo("mcpttp.15");
        assertThat(invite.info().get(MC_ORG)).contains("Rescue");
        assertThat(invite.body().opaque(OpaquePart.LOCATION)).isPresent();
        pass(31);

        s.a.restart();
        bob.dial(bob.groupCall(FIRE));

        assertThat(stateOf(FIRE)).isEqualTo(Urgency.EMERGENCY);
        assertThat(indicators(ben.invited().invite())).containsExactly("emergency-ind=true", "alert-ind=false");
    }

    @InBothLayouts
    void anUnauthorisedRequestIsRefusedWithItsIndicators(ServerLayout layout) {
        affiliateAll(
                layout,
                site(
                        fire(allWith(BOB, "deny: [mcptt-emergency-call]")),
                        BEN + ", deny: [emergency-group-call, imminent-peril-call]"));

        for (ScriptedCallClient radio : List.of(ben, bob)) {
            ScriptedCallDialog call = radio.dial(radio.groupCall(FIRE, ScriptedCallClient.EMERGENCY));
            assertThat(call.outcome()).isEqualTo("403");
            assertThat(indicators(call.response())).containsExactly("emergency-ind=false", "alert-ind=false");
        }
        assertThat(indicators(
                        ben.dial(ben.groupCall(FIRE, ScriptedCallClient.PERIL)).response()))
                .containsExactly("imminentperil-ind=false");
        assertThat(everyoneInACall(NO_ALERT)
                        .reinvite(ScriptedCallClient.EMERGENCY)
                        .outcome())
                .isEqualTo("403");
        assertThat(stateOf(FIRE)).isEqualTo(Urgency.NORMAL);
    }

    @InBothLayouts
    void aRefusedAlertIsReportedByInfoAfterTheAck(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL), BEN + ", deny: [activate-emergency-alert]"));
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE, ScriptedCallClient.ALERTING_EMERGENCY));
        call.acknowledges = false;
        assertThat(indicators(bob.invited().answer().invite()))
                .containsExactly("emergency-ind=true", "alert-ind=false");
        assertThat(call.outcome()).isEqualTo("200/149");
        assertThat(call.got("INFO")).isEmpty();

        call.acknowledge(call.dialled);
        s.settle();

        assertThat(header(call.last("INFO"), "Info-Package")).isEqualTo("g.3gpp.mcptt-info");
        assertThat(indicators(call.last("INFO"))).containsExactly("emergency-ind=true", "alert-ind=false");
    }

    @InBothLayouts
    void participantsLearnOfChangesByReinviteAndTheOthersByMessage(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallDialog bobs = bob.invited();
        amy.invited().hangUp();

        assertThat(call.reinvite(ScriptedCallClient.PERIL.with(ALERT_IND, false))
                        .outcome())
                .isEqualTo("200");
        assertThat(indicators(bobs.last("INVITE"))).containsExactly("imminentperil-ind=true");
        assertThat(indicators(amy.told())).containsExactly("imminentperil-ind=true");
        call.reinvite(ScriptedCallClient.NO_PERIL);
        assertThat(indicators(bobs.last("INVITE"))).containsExactly("emergency-ind=false", "imminentperil-ind=false");
        assertThat(indicators(amy.told())).containsExactly("imminentperil-ind=false");
        call.reinvite(ScriptedCallClient.PERIL);
        amy.told();

        call.reinvite(McpttInfo.EMPTY.with(EMERGENCY_IND, true));
        assertThat(indicators(bobs.last("INVITE")))
                .containsExactly("emergency-ind=true", "alert-ind=false", "imminentperil-ind=false");
        assertThat(bobs.last("INVITE").info().get(CALLING_USER_ID)).contains(ben.user());
        assertThat(header(bobs.last("INVITE"), PRIORITY)).isEqualTo("mcpttp.15");
        assertThat(amy.told().get(CALLING_GROUP_ID)).contains(GroupId.of(FIRE));

        assertThat(bobs.reinvite(ScriptedCallClient.PERIL).outcome()).isEqualTo("200/149");
        assertThat(indicators(bobs.last("INFO"))).containsExactly("emergency-ind=true", "imminentperil-ind=false");
        bobs.reinvite(ScriptedCallClient.EMERGENCY);
        assertThat(List.of(ben.told(), amy.told()))
                .allMatch(info -> info.get(CALLING_USER_ID).orElseThrow().equals(bob.user()));

        assertThat(call.reinvite(ScriptedCallClient.NO_EMERGENCY).outcome()).isEqualTo("200");
        assertThat(indicators(bobs.last("INVITE"))).containsExactly("emergency-ind=false");
        assertThat(indicators(amy.told())).containsExactly("emergency-ind=false");
        assertThat(call.got("INVITE")).isEmpty();
    }

    @InBothLayouts
    void aCancellationNeedsThePermissionAndThePolicy(ServerLayout layout) {
        affiliateAll(
                layout,
                site(fire(ALL), BOB + ", deny: [cancel-group-emergency]", BEN + ", deny: [cancel-emergency-alert]"));
        ScriptedCallDialog call = everyoneInACall(ScriptedCallClient.ALERTING_EMERGENCY);
        SentRequest bobs = bob.invited().reinvite(ScriptedCallClient.NO_EMERGENCY);
        assertThat(bobs.outcome()).isEqualTo("403");
        assertThat(indicators(bobs.response())).containsExactly("emergency-ind=true");
        s.deploy((EmergencyCancellationPolicy)
                request -> request.initiator().orElseThrow().equals(request.requester())
                        ? Decision.abstain()
                        : Decision.deny("not theirs"));
        assertThat(ann.invited().reinvite(ScriptedCallClient.NO_EMERGENCY).outcome())
                .isEqualTo("403");

        assertThat(call.reinvite(ScriptedCallClient.NO_EMERGENCY.with(ALERT_IND, false))
                        .outcome())
                .isEqualTo("200/149");

        assertThat(indicators(call.last("INFO"))).containsExactly("alert-ind=true");
        assertThat(stateOf(FIRE)).isEqualTo(Urgency.NORMAL);
    }

    @InBothLayouts
    void nobodyCancelsWhileAnotherUserInEmergencyTalks(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ann.floor = ann.floor.withImplicitRequest(true);
        ben.answersAtOnce();
        ann.dial(ann.groupCall(FIRE, ScriptedCallClient.EMERGENCY));

        assertThat(ben.invited().reinvite(ScriptedCallClient.NO_EMERGENCY).outcome())
                .isEqualTo("403");
    }

    @InBothLayouts
    void theTimeLimitEndsTheEmergencyAndTheMaximumDurationStartsAfresh(ServerLayout layout) {
        affiliateAll(
                layout,
                site(fire(ALL + ", hang-timer: 10m, maximum-duration: 20s") + "service: {group-time-limit: 60s}"));
        ScriptedCallDialog call = everyoneInACall(ScriptedCallClient.EMERGENCY);
        pass(61);
        assertThat(indicators(call.last("INVITE"))).containsExactly("emergency-ind=false");
        assertThat(call.up()).isTrue();
        pass(20);
        assertThat(call.up()).isFalse();
    }

    @InBothLayouts
    void upgradesThatCrossBothGetThrough(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallDialog bobs = bob.invited();
        bob.onReinvite = reinvite -> reinvite.post(SipResponse.of(491));
        call.reinvite(ScriptedCallClient.EMERGENCY);
        bob.onReinvite = reinvite -> reinvite.post(bob.ok());
        pass(5);

        assertThat(bobs.got("INVITE"))
                .hasSize(2)
                .allMatch(reinvite -> reinvite.info().is(EMERGENCY_IND));
    }

    @InBothLayouts
    void aChatEmergencyInvitesTheAbsentAndCorrectsAJoinersPriority(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL + ", type: chat")));
        ann.dial(ann.chatCall(FIRE, ScriptedCallClient.EMERGENCY));
        assertThat(indicators(bob.invited().invite())).containsExactly("emergency-ind=true", "alert-ind=false");
        assertThat(bob.messages).isEmpty();

        ScriptedCallDialog call = ben.dial(ben.chatCall(FIRE).with("Supported", "timer, 100rel"));
        SipResponse progress = call.dialled.responses.get(call.dialled.responses.size() - 1);
        assertThat(progress.status()).isEqualTo(183);
        assertThat(progress.part(Sdp.class)).isPresent();
        call.dialog = Dialog.answered(call.dialled.request, progress, SipFlow.to(s.b.address));
        assertThat(ben.agent
                        .send(call.request("PRACK").with("RAck", header(progress, "RSeq") + " 1 INVITE"))
                        .outcome())
                .isEqualTo("200");

        assertThat(header(call.last("UPDATE"), PRIORITY)).isEqualTo("mcpttp.15");
        assertThat(call.outcome()).isEqualTo("200");
        assertThat(call.response().part(Sdp.class)).isEmpty();
    }

    @InBothLayouts
    void anAlertReachesTheMembersAndItsSenderGetsAReceipt(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ben.affiliated();
        assertThat(ben.agent
                        .send(ScriptedCallClient.with(ben.message(FIRE, ALERT), LOCATION))
                        .outcome())
                .isEqualTo("200");

        assertThat(bob.messages.get(0).body().opaque(OpaquePart.LOCATION)).isPresent();
        assertThat(indicators(bob.told())).containsExactly("alert-ind=true");
        McpttInfo receipt = ben.told();
        assertThat(indicators(receipt)).containsExactly("alert-ind=true", "alert-ind-rcvd=true");
        assertThat(receipt.get(CLIENT_ID)).contains(ben.phone().client);

        bob.agent.send(bob.message(FIRE, NO_ALERT.with(ORIGINATED_BY, ben.user())));
        assertThat(ben.told().get(ORIGINATED_BY)).contains(ben.user());
        assertThat(indicators(bob.told())).containsExactly("alert-ind=false", "alert-ind-rcvd=true");
        assertThat(s.a.disk.tables()).doesNotContainKey("emergency-alerts");
    }

    @InBothLayouts
    void anAlertIsChecked(ServerLayout layout) {
        String groups = fire("members: [%s, %s]".formatted(ANN, BEN))
                + "  - {id: sip:template@a.org, preconfigured-group-use-only: true, " + ALL + "}";
        logOn(layout, site(groups, BEN + ", deny: [activate-emergency-alert, cancel-emergency-alert]"));

        assertThat(indicators(ben.agent.send(ben.message(FIRE, ALERT)).response()))
                .containsExactly("alert-ind=false");
        assertThat(indicators(ben.agent.send(ben.message(FIRE, NO_ALERT)).response()))
                .containsExactly("alert-ind=true");
        assertThat(bob.agent.send(bob.message(FIRE, ALERT)).outcome()).isEqualTo("403/120");
        assertThat(bob.agent.send(bob.message("sip:template@a.org", ALERT)).outcome())
                .isEqualTo("403/168");
        assertThat(ann.agent
                        .send(ann.message(FIRE, ALERT).with("Accept-Contact", "*"))
                        .outcome())
                .isEqualTo("403");
    }

    @InBothLayouts
    void aMessageOrTheOperatorEndsAnEmergency(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL), ANN + ", deny: [cancel-emergency-alert]"));
        ScriptedCallDialog call = everyoneInACall(ScriptedCallClient.ALERTING_EMERGENCY);
        ann.agent.send(ann.message(FIRE, ScriptedCallClient.NO_EMERGENCY.with(ALERT_IND, false)));
        assertThat(indicators(ann.told()))
                .containsExactly(
                        "emergency-ind=false", "alert-ind=true", "alert-ind-rcvd=true", "emergency-ind-rcvd=true");
        assertThat(indicators(call.last("INVITE"))).containsExactly("emergency-ind=false");

        call.reinvite(ScriptedCallClient.EMERGENCY);
        pass(31);
        assertThat(s.a.<CallControl, Boolean>ask(
                        CallControl.class, control -> control.cancelEmergency(GroupId.of(FIRE))))
                .isTrue();
        s.settle();
        assertThat(indicators(ben.told())).containsExactly("emergency-ind=false");
    }

    @InBothLayouts
    void aPrivateCallIsUpgradedAndThePairsStateOutlivesIt(ServerLayout layout) {
        logOn(
                layout,
                site("", BEN + ", deny: [cancel-private-emergency-call]", AMY + ", deny: [emergency-private-call]"));
        ben.answersAtOnce();
        assertThat(indicators(amy.dial(amy.privateCall(BEN, ScriptedCallClient.EMERGENCY))
                        .response()))
                .containsExactly("emergency-ind=false", "alert-ind=false");
        assertThat(ann.dial(ann.privateCall(BEN, ScriptedCallClient.EMERGENCY.with(IMMINENT_PERIL_IND, false)))
                        .outcome())
                .isEqualTo("403/150");
        assertThat(ann.dial(ann.privateCall(BEN).with(PRIORITY, "mcpttp.15")).outcome())
                .isEqualTo("403");
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bens = ben.invited();

        assertThat(call.reinvite(ScriptedCallClient.EMERGENCY).outcome()).isEqualTo("200");
        assertThat(header(bens.last("INVITE"), PRIORITY)).isEqualTo("mcpttp.15");
        assertThat(indicators(bens.reinvite(ScriptedCallClient.NO_EMERGENCY).response()))
                .containsExactly("emergency-ind=true");
        call.hangUp();
        s.a.restart();
        call = ann.dial(ann.privateCall(BEN).with(PRIORITY, "mcpttp.15"));
        bens = ben.invited();
        assertThat(header(bens.invite(), PRIORITY)).isEqualTo("mcpttp.15");

        assertThat(call.reinvite(call.offer(ScriptedCallClient.NO_EMERGENCY).with(PRIORITY, "mcpttp.15"))
                        .outcome())
                .isEqualTo("403");
        assertThat(call.reinvite(ScriptedCallClient.NO_EMERGENCY).outcome()).isEqualTo("200");
        assertThat(indicators(bens.last("INVITE"))).containsExactly("emergency-ind=false");
    }

    @InBothLayouts
    void aKeyFailureErasesAFirstToAnswerEmergency(ServerLayout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        ScriptedCallDialog call =
                ann.dial(ann.inviteUsers(SessionType.FIRST_TO_ANSWER, ScriptedCallClient.EMERGENCY, BEN, BOB)
                        .with(PRIORITY, "mcpttp.15"));
        assertThat(s.a.disk.tables().get("private-emergencies")).hasSize(1);

        call.postBye(Body.of(McpttInfo.EMPTY.with(RELEASE_REASON, ReleaseReason.MIKEY_AUTHENTICATION_FAILED)));
        s.settle();

        assertThat(ben.invited().last("BYE").info().get(RELEASE_REASON))
                .contains(ReleaseReason.MIKEY_AUTHENTICATION_FAILED);
        assertThat(s.a.disk.tables()).doesNotContainKey("private-emergencies");
    }

    @InBothLayouts
    void onlyTheCallersKeyFailureErasesIt(ServerLayout layout) {
        logOn(layout, site("", BEN + ", deny: [cancel-private-emergency-call]"));
        ann.dial(ann.inviteUsers(SessionType.FIRST_TO_ANSWER, ScriptedCallClient.EMERGENCY, BEN, BOB));

        ben.invited()
                .answer()
                .postBye(Body.of(McpttInfo.EMPTY.with(RELEASE_REASON, ReleaseReason.MIKEY_AUTHENTICATION_FAILED)));
        s.settle();

        assertThat(s.a.disk.tables().get("private-emergencies")).hasSize(1);
    }
}
