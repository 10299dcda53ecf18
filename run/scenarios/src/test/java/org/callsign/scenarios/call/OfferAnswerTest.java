package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.codec.SpeechStream.Direction;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** Offers and answers as clients see them, across one server and two. */
class OfferAnswerTest extends GroupScenario {
    private static final Format LOW_MODES = new Format(97, Format.AMR_WB.rtpmap(), Optional.of("mode-set=0,1,2"));
    private static final Format ALIGNED = new Format(98, Format.AMR_WB.rtpmap(), Optional.of("octet-align=1"));

    private static Sdp sdp(SipMessage message) {
        return message.part(Sdp.class).orElseThrow();
    }

    private static SpeechStream speech(SipMessage message) {
        return sdp(message).speech().orElseThrow();
    }

    private static Body describing(ScriptedCallClient radio, Direction direction) {
        return Body.of(radio.sdp().withSpeech(radio.sdp().speech().orElseThrow().withDirection(direction)));
    }

    /** Sends a re-INVITE without SDP, answers the 200's offer in the ACK, and gives that 200. */
    private SipResponse askForAnOffer(ScriptedCallDialog call, Direction answer, Runnable beforeTheAck) {
        call.acknowledges = false;
        SipRequest invite = call.request("INVITE");
        SipResponse ok = call.reinvite(invite).response();
        beforeTheAck.run();
        ben.agent.post(call.dialog.at(invite.sequence()).request("ACK").with(describing(ben, answer)));
        s.settle();
        call.acknowledges = true;
        return ok;
    }

    @InBothLayouts
    void theCalleeChoosesThePackingAndItsModesReachTheCaller(ServerLayout layout) {
        logOn(layout, site(""));
        Sdp both = ann.sdp().withSpeech(ann.sdp().speech().orElseThrow().withFormats(List.of(ALIGNED, Format.AMR_WB)));

        ScriptedCallDialog call = ann.dial(ScriptedCallClient.with(ann.privateCall(BEN), both));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.OK.with(Body.of(ben.sdp(LOW_MODES))));

        assertThat(speech(bens.invite()).formats()).containsExactly(ALIGNED, Format.AMR_WB);
        assertThat(speech(call.response()).formats()).containsExactly(LOW_MODES);
        assertThat(List.of(call, bens))
                .allMatch(callDialog -> callDialog.got("INVITE").isEmpty());
    }

    @InBothLayouts
    void aLateMembersModesReachEveryOtherByOneReinvite(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, bob).forEach(ScriptedCallClient::answersAtOnce);
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));

        ScriptedCallDialog amys = amy.invited().respond(SipResponse.OK.with(Body.of(amy.sdp(LOW_MODES))));
        pass(5);

        assertThat(List.of(call, ann.invited(), bob.invited()))
                .allSatisfy(callDialog -> assertThat(callDialog.got("INVITE"))
                        .map(invite -> speech(invite).formats())
                        .containsExactly(List.of(LOW_MODES)));
        assertThat(amys.got("INVITE")).isEmpty();
    }

    @InBothLayouts
    void theModesComeBackWhenTheMemberWhoNarrowedThemLeaves(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, bob).forEach(ScriptedCallClient::answersAtOnce);
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));
        ScriptedCallDialog amys = amy.invited().respond(SipResponse.OK.with(Body.of(amy.sdp(LOW_MODES))));
        Format highest = new Format(97, Format.AMR_WB.rtpmap(), Optional.of("mode-set=8"));

        amys.hangUp();

        assertThat(speech(call.last("INVITE")).formats()).containsExactly(Format.AMR_WB);
        assertThat(amy.dial(ScriptedCallClient.with(amy.groupCall(FIRE), amy.sdp(highest)))
                        .outcome())
                .startsWith("200");
        assertThat(causesOfFaults(s.a)).isEmpty();
    }

    @InBothLayouts
    void aMemberWhoRefusesNarrowerModesStaysAndIsReported(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, bob).forEach(ScriptedCallClient::answersAtOnce);
        ben.onReinvite = reinvite -> reinvite.post(SipResponse.of(488));
        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));

        amy.invited().respond(SipResponse.OK.with(Body.of(amy.sdp(LOW_MODES))));
        pass(5);

        assertThat(call.up()).isTrue();
        assertThat(call.got("INVITE")).hasSize(1);
        assertThat(causesOfFaults(s.a)).containsExactly("modes_refused");
    }

    private SipResponse hold(ScriptedCallDialog call) {
        return call.reinvite(call.request("INVITE").with(describing(ben, Direction.SENDONLY)))
                .response();
    }

    @InBothLayouts
    void aReinviteWithoutSdpGetsATwoWayOfferWithTheNextVersion(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);

        assertThat(List.of(
                        call.response(),
                        hold(call),
                        askForAnOffer(call, Direction.INACTIVE, () -> {}),
                        askForAnOffer(call, Direction.SENDRECV, () -> {}),
                        hold(call)))
                .map(ok -> sdp(ok).origin().version() + " " + speech(ok).direction())
                .containsExactly("1 SENDRECV", "2 RECVONLY", "3 SENDRECV", "3 SENDRECV", "4 RECVONLY");
    }

    @Test
    void aHoldLastsUntilTheAnswerInAnAckEndsIt() {
        affiliateAll(ServerLayout.ONE_SERVER, site(fire(ALL)));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        Runnable stillHeld = () -> assertThat(bobIsHeardByBen()).isFalse();
        hold(call);

        askForAnOffer(call, Direction.SENDONLY, stillHeld);
        stillHeld.run();
        askForAnOffer(call, Direction.SENDRECV, stillHeld);

        assertThat(bobIsHeardByBen()).isTrue();
    }

    @InBothLayouts
    void aGrantInTheAnswerIsNotRepeatedWhenTheServerRefreshesTheSession(ServerLayout layout) {
        logOn(layout, site("service: {private-call: {hang-time: 10h}}"));
        ann.floor = ann.floor.withImplicitRequest(true).withGranted(true);
        ben.answersAtOnce();

        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN).with("Supported", "100rel"));
        pass(3700);

        assertThat(sdp(call.response()).text()).contains("mc_granted");
        assertThat(call.got("INVITE")).hasSize(2).map(OfferAnswerTest::sdp).allSatisfy(offer -> {
            assertThat(offer.text()).doesNotContain("mc_granted", "mc_implicit_request");
            assertThat(offer.origin()).isEqualTo(sdp(call.response()).origin().next());
        });
    }

    private boolean bobIsHeardByBen() {
        return SimulatedMedia.carries(s, s.serverOf(BEN), bob, ben);
    }
}
