package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.RELEASE_REASON;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.ArrayList;
import java.util.List;
import org.callsign.api.CallType;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.event.AliasChange;
import org.callsign.api.event.CallRecord;
import org.callsign.api.policy.CallPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.view.CallView;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.Sdp;
import org.callsign.codec.SessionType;
import org.callsign.ports.policy.PluginEventPublisher;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

class PrivateCallTest extends CallScenario {
    @InBothLayouts
    void ringsConnectsAndReleases(ServerLayout layout) {
        logOn(layout, site(""));
        List<CallRecord> records = new ArrayList<>();
        s.a.provide(new PluginEventPublisher() {
            @Override
            public void callEnded(CallRecord call) {
                records.add(call);
            }

            @Override
            public void aliasChanged(AliasChange change) {}
        });
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.of(180)).respond(SipResponse.of(180));
        assertThat(call.progress()).containsExactly(180);
        bens.answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(call.response().part(Sdp.class).flatMap(Sdp::floor)).isPresent();
        assertThat(s.a.service(CallView.class).calls(ben.user()))
                .singleElement()
                .satisfies(view -> assertThat(view.participants()).containsExactly(ann.user(), ben.user()));
        assertThat(bens.hangUp().outcome()).isEqualTo("200");
        assertThat(call.up()).isFalse();
        assertThat(records).singleElement().satisfies(record -> {
            assertThat(record.type()).isEqualTo(CallType.PRIVATE);
            assertThat(record.answered()).isPresent();
            assertThat(record.participants()).containsExactly(ann.user(), ben.user());
        });
    }

    @InBothLayouts
    void onlyAPeerCostsSipAndARelay(ServerLayout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        ann.dial(ann.privateCall(BEN));

        assertThat(ports(s.a)).isEqualTo(6);
        assertThat(ports(s.b)).isEqualTo(6);
        assertThat(s.betweenServers("INVITE")).hasSize(layout == ServerLayout.ONE_SERVER ? 0 : 1);
    }

    @InBothLayouts
    void eachHopShowsItsOwnPsiAndARandomSessionIdentity(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN, McpttInfo.EMPTY.with(CALLING_USER_ID, UserId.of(AMY))));
        ScriptedCallDialog bens = ben.invited().answer();
        SipRequest invite = bens.invite();

        assertThat(invite.info().get(CALLING_USER_ID)).contains(ann.user());
        assertThat(invite.uriIn("P-Asserted-Identity")).contains(s.b.site().participating());
        assertThat(call.response().uriIn("P-Asserted-Identity"))
                .contains(s.a.site().participating());
        assertThat(header(invite, "Supported")).contains("timer", "tdialog", "norefersub");
        assertThat(header(invite, "Session-Expires")).isEqualTo("3600");
        assertThat(header(invite, "P-Asserted-Service")).isEqualTo(McpttHeaders.ICSI);
        assertThat(McpttHeaders.hasIcsi(invite, "Accept-Contact")).isTrue();
        assertThat(header(call.response(), "Session-Expires")).isEqualTo("3600;refresher=uac");
        assertThat(header(call.response(), "Require")).isEqualTo("timer");
        assertThat(List.of(invite, call.response()))
                .allSatisfy(message -> assertThat(header(message, "Contact"))
                        .matches("<sip:participating@[\\d.:]+;gr=\\p{XDigit}{32}>.*")
                        .endsWith(McpttHeaders.CONTACT_TAGS + ";isfocus"));
        assertThat(call.session().parameter("gr")).isNotEqualTo(bens.session().parameter("gr"));
        assertThat(amy.dial(amy.rejoin(call.session(), amy.privateCall(BEN))).outcome())
                .isEqualTo("404");
    }

    @InBothLayouts
    void theCalleeMayBeNamedInTheInfoOrTheRequestUri(ServerLayout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        McpttInfo type = McpttInfo.EMPTY.with(SESSION_TYPE, SessionType.PRIVATE);

        assertThat(ann.dial(ann.invite(type.with(REQUEST_URI, Uri.of(BEN)))).outcome())
                .isEqualTo("200");
        assertThat(ann.dial(ann.rejoin(Uri.of(BEN), ann.invite(McpttInfo.EMPTY)))
                        .outcome())
                .isEqualTo("200");
        assertThat(ann.dial(ann.invite(type)).outcome()).isEqualTo("403/145");
        assertThat(ann.dial(ann.inviteUsers(SessionType.PRIVATE, type, BEN, BOB))
                        .outcome())
                .isEqualTo("403/145");
    }

    @InBothLayouts
    void theCallersProfileIsChecked(ServerLayout layout) {
        logOn(
                layout,
                site(
                        "",
                        AMY + ", deny: [private-call]",
                        ANN
                                + ", deny: [automatic-commencement, manual-commencement, private-call-to-any-user], private-call-list: ["
                                + BEN + "]"));

        assertThat(amy.dial(amy.privateCall(BEN)).outcome()).isEqualTo("403/107");
        assertThat(ann.dial(ann.privateCall(BEN).with("Answer-Mode", "Auto")).outcome())
                .isEqualTo("403/125");
        assertThat(ann.dial(ann.privateCall(BEN).with("Answer-Mode", "Manual")).outcome())
                .isEqualTo("403/126");
        assertThat(ann.dial(ann.privateCall(BOB)).outcome()).isEqualTo("403/144");
        assertThat(ann.dial(ScriptedCallClient.with(ann.privateCall(BEN), ann.sdp(PCMU)))
                        .outcome())
                .isEqualTo("488");
        assertThat(ann.dial(ann.privateCall(BEN).with("Priv-Answer-Mode", "Auto"))
                        .outcome())
                .isEqualTo("403/143");
        ann.phone().logOff();
        assertThat(ann.dial(ann.privateCall(BEN)).outcome()).isEqualTo("404/141");
        assertThat(ben.wasInvited()).isFalse();
    }

    @InBothLayouts
    void theCalleesProfileIsChecked(ServerLayout layout) {
        logOn(
                layout,
                site(
                        "",
                        BEN + ", deny: [private-call-participation]",
                        BOB + ", deny: [to-receive-private-call-from-any-user], incoming-private-call-list: [" + AMY
                                + "]"));

        assertThat(ann.dial(ann.privateCall(BEN)).outcome()).isEqualTo("403/127");
        assertThat(ann.dial(ann.privateCall(BOB)).outcome()).isEqualTo("403/159");
        bob.phone().logOff();
        assertThat(amy.dial(amy.privateCall(BOB)).outcome()).isEqualTo("404");
        bob.phone().send(bob.phone().register(3600));
        assertThat(amy.dial(amy.privateCall(BOB)).outcome()).isEqualTo("480/146");
    }

    @InBothLayouts
    void theAnswerModeIsTheCallersOrElseTheCallees(ServerLayout layout) {
        logOn(layout, site("", ANN + ", allow: [force-auto-answer]"));
        bob.phone().logOn(PocSettings.AnswerMode.AUTOMATIC);

        assertThat(modeShown(ben, ann.privateCall(BEN))).containsExactly("Answer-Mode: Manual");
        assertThat(modeShown(bob, ann.privateCall(BOB))).containsExactly("Answer-Mode: Auto");
        assertThat(modeShown(ben, ann.privateCall(BEN).with("Answer-Mode", "Auto")))
                .containsExactly("Answer-Mode: Auto");
        assertThat(modeShown(bob, ann.privateCall(BOB).with("Answer-Mode", "Manual")))
                .containsExactly("Answer-Mode: Manual");
        assertThat(modeShown(bob, ann.privateCall(BOB).with("Priv-Answer-Mode", "Manual")))
                .containsExactly("Answer-Mode: Auto");
        assertThat(modeShown(
                        ben,
                        ann.privateCall(BEN).with("Priv-Answer-Mode", "Auto").with("Answer-Mode", "Manual")))
                .containsExactly("Priv-Answer-Mode: Auto");
    }

    private List<String> modeShown(ScriptedCallClient callee, SipRequest invite) {
        ScriptedCallDialog call = ann.dial(invite);
        // No media are buffered, so an unconfirmed 183 answers nobody.
        assertThat(call.outcome()).isEqualTo("unanswered");
        return callee.invited().invite().headers().only("Answer-Mode", "Priv-Answer-Mode").fields().stream()
                .map(Object::toString)
                .toList();
    }

    @InBothLayouts
    void allOfTheCalleesClientsRing(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallClient second = radio(BEN);
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));

        second.invited().answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(ben.invited().cancelled()).isTrue();
    }

    @InBothLayouts
    void aRefusalIsRelayedWithItsWarningAndBody(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        McpttInfo why = McpttInfo.EMPTY.with(RELEASE_REASON, ReleaseReason.MIKEY_AUTHENTICATION_FAILED);

        ben.invited().respond(SipResponse.of(480).with(McpttWarning.DECLINED).with(Body.of(why)));

        assertThat(call.outcome()).isEqualTo("480/110");
        assertThat(call.response().info()).isEqualTo(why);
    }

    @InBothLayouts
    void aDenyingPolicyRefusesWithWarning100(ServerLayout layout) {
        logOn(layout, site(""));
        s.deploy((CallPolicy)
                call -> call.callees().contains(UserId.of(BEN)) ? Decision.deny("no") : Decision.abstain());
        bob.answersAtOnce();

        assertThat(ann.dial(ann.privateCall(BEN)).outcome()).isEqualTo("403/100");
        assertThat(ann.dial(ann.firstToAnswer(BEN, BOB)).outcome()).isEqualTo("403/100");
        assertThat(ann.dial(ann.privateCall(BOB)).outcome()).isEqualTo("200");
    }

    @InBothLayouts
    void endsAfterTheHangTime(ServerLayout layout) {
        logOn(layout, site("service: {private-call: {hang-time: 10s}}"));
        ben.answersAtOnce();
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        pass(9);
        assertThat(call.up()).isTrue();
        pass(2);

        assertThat(List.of(call, ben.invited())).noneMatch(ScriptedCallDialog::up);
    }

    @InBothLayouts
    void endsAtItsMaximumDuration(ServerLayout layout) {
        logOn(layout, site("service: {private-call: {max-duration-without-floor-control: 100s}}"));
        ben.answersAtOnce();
        ScriptedCallDialog call =
                ann.dial(ScriptedCallClient.with(ann.privateCall(BEN), ann.sdp().withoutFloor()));
        pass(99);
        assertThat(call.up()).isTrue();
        pass(2);

        assertThat(List.of(call, ben.invited()))
                .allSatisfy(
                        callDialog -> assertThat(callDialog.last("BYE").info().get(RELEASE_REASON))
                                .contains(ReleaseReason.PRIVATE_CALL_EXPIRY));
    }
}
