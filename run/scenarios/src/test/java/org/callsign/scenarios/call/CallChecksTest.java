package org.callsign.scenarios.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.policy.AffiliationPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.SessionType;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipRequest;
import org.callsign.site.ServiceConfiguration;

/** The checks of each kind of request, where the tests of its main path do not reach them. */
class CallChecksTest extends GroupScenario {
    private static final String TALK = "sip:talk@a.org";
    private static final String BOTH = fire(ALL) + "  - {id: " + TALK + ", type: chat, " + ALL + "}\n";
    private static final String PRIORITY = "Resource-Priority";
    private static final McpttInfo INVALID = ScriptedCallClient.EMERGENCY.with(IMMINENT_PERIL_IND, true);
    private static final McpttInfo ALERT = McpttInfo.EMPTY.with(ALERT_IND, true);

    private String outcome(ScriptedCallClient radio, SipRequest request) {
        return request.is("INVITE")
                ? radio.dial(request).outcome()
                : radio.agent.send(request).outcome();
    }

    private List<ServedAffiliations.Affiliated> affiliationsOf(ScriptedCallClient radio) {
        return radio.phone().server.ask(ServedAffiliations.class, served -> served.of(radio.user()));
    }

    /** What every INVITE to a group's function is checked for. */
    private void assertChecksMediaHeadersAndIndicators(Supplier<SipRequest> invite) {
        assertThat(outcome(ben, ScriptedCallClient.with(invite.get(), ben.sdp(PCMU))))
                .isEqualTo("488");
        assertThat(outcome(ben, invite.get().with("Accept-Contact", "*;+g.3gpp.mcptt")))
                .isEqualTo("403");
        SipRequest plain = invite.get();
        McpttInfo invalid = plain.info().with(EMERGENCY_IND, true).with(IMMINENT_PERIL_IND, true);
        assertThat(outcome(ben, ScriptedCallClient.with(plain, invalid))).isEqualTo("403/150");
        for (String priority : priorities()) {
            assertThat(outcome(ben, invite.get().with(PRIORITY, priority))).isEqualTo("403");
        }
    }

    private List<String> priorities() {
        ServiceConfiguration service = s.a.site().service();
        return List.of(
                service.emergencyResourcePriority().toString(),
                service.imminentPerilResourcePriority().toString());
    }

    @InBothLayouts
    void aUserMayBeDeniedEitherKindOfGroupCallAndIsStillInvited(ServerLayout layout) {
        affiliateAll(layout, site(BOTH, BEN + ", deny: [chat-group-call]", BOB + ", deny: [prearranged-group-call]"));

        assertThat(outcome(ben, ben.chatCall(TALK))).isEqualTo("403/108");
        assertThat(outcome(bob, bob.groupCall(FIRE))).isEqualTo("403/109");
        assertThat(outcome(bob, bob.chatCall(TALK))).isEqualTo("200");

        everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallDialog bobs = bob.invited();
        assertThat(bobs.up()).isTrue();
        assertThat(outcome(bob, bob.rejoin(bobs.session(), bob.chatCall(FIRE)))).isEqualTo("403/109");
    }

    @InBothLayouts
    void aSenderWhoIsNotLoggedOnGets141(ServerLayout layout) {
        logOn(layout, site(BOTH));
        ben.phone().logOff();

        assertThat(List.of(ben.groupCall(FIRE), ben.chatCall(TALK), ben.firstToAnswer(ANN), ben.message(FIRE, ALERT)))
                .map(request -> outcome(ben, request))
                .containsOnly("404/141");
    }

    @InBothLayouts
    void aPriorityRequestCannotAffiliateBeyondN2(ServerLayout layout) {
        logOn(layout, site(BOTH, BEN + ", max-affiliations: 1"));
        ben.affiliated(TALK);

        assertThat(List.of(
                        ben.groupCall(FIRE, ScriptedCallClient.EMERGENCY),
                        ben.groupCall(FIRE, ScriptedCallClient.PERIL),
                        ben.message(FIRE, ALERT)))
                .map(request -> outcome(ben, request))
                .containsOnly("486/102");
    }

    @InBothLayouts
    void aChatCallIsCheckedAndARefusalUndoesItsAffiliation(ServerLayout layout) {
        logOn(
                layout,
                site(fire(ALL + ", type: chat, max-participant-count: 2"), BEN + ", deny: [emergency-group-call]"));

        assertChecksMediaHeadersAndIndicators(() -> ben.chatCall(FIRE));
        assertThat(outcome(ben, ben.chatCall(FIRE, ScriptedCallClient.EMERGENCY)))
                .isEqualTo("403");
        s.deploy((AffiliationPolicy) request -> Decision.deny("no"));
        assertThat(outcome(ben, ben.chatCall(FIRE))).isEqualTo("403/120");
        s.deploy();
        Stream.of(ann, amy).forEach(radio -> radio.dial(radio.chatCall(FIRE)));
        assertThat(outcome(ben, ben.chatCall(FIRE))).isEqualTo("486/122");

        assertThat(affiliationsOf(ben)).isEmpty();
    }

    @InBothLayouts
    void aRejoinIsChecked(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL + ", max-participant-count: 3")));
        Stream.of(ann, amy).forEach(ScriptedCallClient::answersAtOnce);
        ScriptedCallDialog left = ben.dial(ben.groupCall(FIRE));
        left.hangUp();

        assertChecksMediaHeadersAndIndicators(() -> ben.rejoin(left.session(), ben.groupCall(FIRE)));
        assertThat(outcome(bob, bob.groupCall(FIRE))).isEqualTo("200/123");
        assertThat(outcome(ben, ben.rejoin(left.session(), ben.groupCall(FIRE))))
                .isEqualTo("486/122");
    }

    @InBothLayouts
    void aCallThroughAConstituentIsChecked(ServerLayout layout) {
        String incident = "sip:incident@b.org";
        logOn(layout, site(BOTH + "  - {id: %s, constituents: [%s, %s]}".formatted(incident, FIRE, TALK)));
        McpttInfo asFire = McpttInfo.EMPTY.with(ASSOCIATED_GROUP_ID, GroupId.of(FIRE));

        assertChecksMediaHeadersAndIndicators(() -> ben.groupCall(incident, asFire));
        assertThat(outcome(
                        ben, ben.groupCall(incident, asFire.with(ASSOCIATED_GROUP_ID, GroupId.of("sip:none@a.org")))))
                .isEqualTo("404/113");
        assertThat(outcome(ben, ben.groupCall(incident, asFire))).isEqualTo("403/120");
    }

    @InBothLayouts
    void aMemberWithoutServiceSettingsIsNotInvited(ServerLayout layout) {
        logOn(
                layout,
                site(fire(allWith(BOB, "required: true")
                        + ", action-upon-expiration-of-timeout-for-acknowledgement-of-required-members: abandon")));
        ScriptedCallClient silent = radio(s.phone(BOB));
        silent.agent.send(silent.phone().register(3600));
        silent.affiliated(FIRE);

        assertThat(outcome(ann.affiliated(FIRE), ann.groupCall(FIRE))).isEqualTo("480/112");
        assertThat(List.of(silent, bob)).noneMatch(ScriptedCallClient::wasInvited);
    }

    @InBothLayouts
    void aGroupCallForcesNoAnswerModeAndPassesOnOnlyAPermittedLocation(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL), BEN + ", deny: [location-info-when-talking]"));
        OpaquePart location = OpaquePart.of(OpaquePart.LOCATION, "<location-info/>".getBytes(UTF_8));

        for (ScriptedCallClient caller : List.of(ben, bob)) {
            caller.dial(ScriptedCallClient.with(caller.groupCall(FIRE), location)
                            .with("Priv-Answer-Mode", "Auto"))
                    .cancel();

            SipRequest invite = ann.invited().invite();
            assertThat(header(invite, "Priv-Answer-Mode")).isEmpty();
            assertThat(invite.body().opaque(OpaquePart.LOCATION).isPresent()).isEqualTo(caller == bob);
        }
    }

    @InBothLayouts
    void aReinviteInAGroupCallIsChecked(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL), BEN + ", deny: [cancel-imminent-peril]"));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);

        assertThat(call.reinvite(INVALID).outcome()).isEqualTo("403/150");
        assertThat(call.reinvite(call.request("INVITE").with(Body.of(ben.sdp(PCMU))))
                        .outcome())
                .isEqualTo("488");
        assertThat(priorities())
                .map(priority -> call.reinvite(call.offer(McpttInfo.EMPTY).with(PRIORITY, priority))
                        .outcome())
                .containsOnly("403");

        call.reinvite(ScriptedCallClient.PERIL);
        assertThat(call.reinvite(ScriptedCallClient.NO_PERIL).outcome()).isEqualTo("403");
        assertThat(bob.invited().reinvite(ScriptedCallClient.PERIL).outcome()).isEqualTo("200");
        assertThat(ann.told().get(CALLING_USER_ID))
                .as("a further user in peril")
                .contains(bob.user());
        assertThat(stateOf(FIRE)).isEqualTo(Urgency.IMMINENT_PERIL);
    }

    @InBothLayouts
    void aMessageThatMayNotEndTheEmergencyIsRefused(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL), BOB + ", deny: [cancel-group-emergency]"));
        everyoneInACall(ScriptedCallClient.EMERGENCY);
        pass(31);

        SentRequest cancellation = bob.agent.send(bob.message(FIRE, ScriptedCallClient.NO_EMERGENCY));

        assertThat(cancellation.outcome()).isEqualTo("403");
        assertThat(indicators(cancellation.response())).containsExactly("emergency-ind=true");
        assertThat(stateOf(FIRE)).isEqualTo(Urgency.EMERGENCY);
    }

    @InBothLayouts
    void aFirstToAnswerCallIsChecked(ServerLayout layout) {
        logOn(layout, site("", AMY + ", deny: [private-call]", BOB + ", deny: [private-call-participation]"));

        assertThat(outcome(amy, amy.firstToAnswer(BEN))).isEqualTo("403/107");
        assertThat(outcome(ann, ScriptedCallClient.with(ann.firstToAnswer(BEN), ann.sdp(PCMU))))
                .isEqualTo("488");
        assertThat(outcome(ann, ann.inviteUsers(SessionType.FIRST_TO_ANSWER, INVALID, BEN)))
                .isEqualTo("403/150");
        assertThat(outcome(
                        ann, ann.firstToAnswer(BEN).with(PRIORITY, priorities().get(0))))
                .isEqualTo("403");
        assertThat(outcome(ann, ann.firstToAnswer(BOB))).isEqualTo("403/127");
    }

    @InBothLayouts
    void aReinviteInAPrivateCallIsCheckedAndARefusedAlertIsReported(ServerLayout layout) {
        logOn(layout, site("", ANN + ", deny: [emergency-private-call]", BEN + ", deny: [activate-emergency-alert]"));
        ScriptedCallDialog anns = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bens = ben.invited().answer();

        assertThat(bens.reinvite(bens.request("INVITE").with(Body.of(ben.sdp(PCMU))))
                        .outcome())
                .isEqualTo("488");
        assertThat(bens.reinvite(INVALID).outcome()).isEqualTo("403/150");
        assertThat(bens.reinvite(bens.offer(McpttInfo.EMPTY)
                                .with(PRIORITY, priorities().get(0)))
                        .outcome())
                .isEqualTo("403");
        assertThat(indicators(anns.reinvite(ScriptedCallClient.EMERGENCY).response()))
                .containsExactly("emergency-ind=false", "alert-ind=false");
        assertThat(bens.reinvite(ScriptedCallClient.ALERTING_EMERGENCY).outcome())
                .isEqualTo("200/149");
        assertThat(indicators(anns.last("INVITE"))).containsExactly("emergency-ind=true", "alert-ind=false");

        amy.answersAtOnce();
        ScriptedCallDialog fresh = ben.dial(ben.privateCall(AMY, ScriptedCallClient.ALERTING_EMERGENCY));
        assertThat(fresh.outcome()).isEqualTo("200/149");
        assertThat(indicators(fresh.last("INFO"))).containsExactly("emergency-ind=true", "alert-ind=false");
    }
}
