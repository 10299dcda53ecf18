package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.FLOOR_STATE;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.REQUIRED;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a peer sees, and what it may say. */
class PeerCallTest extends GroupScenario {
    private static final McpttInfo FROM_BEN = McpttInfo.EMPTY.with(CALLING_USER_ID, UserId.of(BEN));
    private static final McpttInfo PRIVATE = FROM_BEN.with(SESSION_TYPE, SessionType.PRIVATE);
    private static final McpttInfo TO_FIRE =
            FROM_BEN.with(SESSION_TYPE, SessionType.PREARRANGED).with(REQUEST_URI, Uri.of(FIRE));

    private ScriptedCallClient peer;

    @BeforeEach
    void start() {
        affiliateAll(ServerLayout.SCRIPTED_PEER, site(fire(allWith(ANN, "required: true"))));
        peer = radio(s.peer);
    }

    private SipRequest invite(Uri psi, BodyPart... parts) {
        return s.peer.request("INVITE", psi)
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .with("Supported", "timer")
                .with(Body.of(parts).with(peer.sdp()));
    }

    private SipRequest toControlling(BodyPart... parts) {
        return invite(s.a.site().controlling(), parts);
    }

    private static SipRequest asFocus(SipRequest invite) {
        return invite.with("Contact", "<sip:controlling@b.org;gr=1>;isfocus");
    }

    @Test
    void speaksOnlyForThoseItServes() {
        ResourceLists toAnn = ResourceLists.of(Uri.of(ANN));
        McpttInfo asAmy = PRIVATE.with(CALLING_USER_ID, amy.user());

        assertThat(peer.dial(toControlling(asAmy, toAnn)).outcome()).isEqualTo("403");
        assertThat(peer.dial(toControlling(asAmy.with(CALLING_GROUP_ID, GroupId.of("sip:g@b.org")), toAnn))
                        .outcome())
                .isEqualTo("403");
        assertThat(peer.dial(asFocus(toControlling(TO_FIRE.with(CALLING_GROUP_ID, GroupId.of("sip:g@a.org")))))
                        .outcome())
                .isEqualTo("403/128");
        assertThat(ann.wasInvited()).isFalse();
    }

    @Test
    void theControllingFunctionMakesItsOwnChecks() {
        assertThat(peer.dial(toControlling(PRIVATE)).outcome()).isEqualTo("403/145");
        assertThat(peer.dial(toControlling(PRIVATE, ResourceLists.of(Uri.of(ANN), Uri.of(AMY))))
                        .outcome())
                .isEqualTo("403/145");
        assertThat(peer.dial(ScriptedCallClient.with(
                                toControlling(PRIVATE, ResourceLists.of(Uri.of(ANN))), peer.sdp(PCMU)))
                        .outcome())
                .isEqualTo("488");
        assertThat(peer.dial(toControlling(FROM_BEN)).outcome()).isEqualTo("404");
        assertThat(peer.dial(asFocus(toControlling(TO_FIRE.with(SESSION_TYPE, SessionType.CHAT))))
                        .outcome())
                .isEqualTo("403");
    }

    @Test
    void theTerminatingFunctionWantsAFocusAndReportsAnAutomaticAnswer() {
        SipRequest invite = invite(s.a.site().participating(), PRIVATE.with(REQUEST_URI, Uri.of(ANN)));
        assertThat(peer.dial(invite).outcome()).isEqualTo("403/104");
        for (SessionType type : List.of(SessionType.PREARRANGED, SessionType.CHAT)) {
            McpttInfo info = FROM_BEN.with(SESSION_TYPE, type).with(REQUEST_URI, Uri.of(ANN));
            assertThat(peer.dial(invite(s.a.site().participating(), info)).outcome())
                    .isEqualTo("403/104");
        }
        ann.answersAtOnce().phone().logOn(PocSettings.AnswerMode.AUTOMATIC);

        ScriptedCallDialog call = peer.dial(asFocus(invite.with("Call-ID", "second")));

        assertThat(call.dialled.responses)
                .extracting(response -> response.status() + header(response, "P-Answer-State"))
                .containsExactly("100", "183Unconfirmed", "200Confirmed");
        assertThat(header(call.response(), "Session-Expires")).endsWith("refresher=uas");
        assertThat(header(call.response(), "Contact")).contains(";gr=").doesNotContain("isfocus");
    }

    @Test
    void aConstituentTellsOfItsRequiredMembersAndServesOneTemporaryGroup() {
        ScriptedCallDialog call =
                peer.dial(asFocus(toControlling(TO_FIRE.with(CALLING_GROUP_ID, GroupId.of("sip:incident@b.org")))));
        amy.invited().answer();
        assertThat(call.dialled.responses)
                .last()
                .matches(response -> response.status() == 183 && response.info().is(REQUIRED));

        ann.invited().answer();

        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(FIRE));
        assertThat(call.response().info().get(FLOOR_STATE)).contains(McpttInfo.FLOOR_IDLE);
        assertThat(peer.dial(asFocus(toControlling(TO_FIRE.with(CALLING_GROUP_ID, GroupId.of("sip:other@b.org")))))
                        .outcome())
                .isEqualTo("403/128");
        call.hangUp();
        assertThat(participants(FIRE)).as("split off").containsExactly(AMY, ANN);
    }

    @Test
    void theTerminatingFunctionSaysWhyAMemberCannotBeReached() {
        McpttInfo toAnn = TO_FIRE.with(REQUEST_URI, Uri.of(ANN)).with(CALLING_GROUP_ID, GroupId.of("sip:g@b.org"));
        ann.phone().logOff();

        assertThat(peer.dial(asFocus(invite(s.a.site().participating(), toAnn))).outcome())
                .isEqualTo("480/146");
        assertThat(peer.dial(asFocus(invite(s.a.site().participating(), toAnn.with(SESSION_TYPE, SessionType.CHAT))))
                        .outcome())
                .isEqualTo("404");
    }

    @Test
    void aConstituentChecksTheControllingFunctionsInviteAndRelaysItsMembersBestRefusal() {
        McpttInfo info = TO_FIRE.with(CALLING_GROUP_ID, GroupId.of("sip:incident@b.org"));

        assertThat(peer.dial(ScriptedCallClient.with(asFocus(toControlling(info)), peer.sdp(PCMU)))
                        .outcome())
                .isEqualTo("488");
        assertThat(peer.dial(asFocus(toControlling(info)).with("Accept-Contact", "*"))
                        .outcome())
                .isEqualTo("403");
        assertThat(peer.dial(asFocus(toControlling(info.with(REQUEST_URI, Uri.of("sip:none@a.org")))))
                        .outcome())
                .isEqualTo("404/113");

        ScriptedCallDialog call = peer.dial(asFocus(toControlling(info)));
        ann.invited().respond(SipResponse.of(500));
        amy.invited().respond(SipResponse.of(486));
        assertThat(call.outcome()).isEqualTo("486");
    }

    @Test
    void aConstituentsInviteNeedsNoAcceptContact() {
        s.edit(site(
                fire(ALL) + "  - {id: sip:incident@a.org, constituents: [%s, sip:medics@b.org]}\n".formatted(FIRE)));
        McpttInfo info = TO_FIRE.with(REQUEST_URI, Uri.of("sip:incident@a.org"))
                .with(CALLING_GROUP_ID, GroupId.of("sip:medics@b.org"));

        ScriptedCallDialog call = peer.dial(
                asFocus(s.peer.request("INVITE", s.a.site().controlling()).with(Body.of(peer.sdp(), info))));

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(ann.wasInvited()).isTrue();
    }
}
