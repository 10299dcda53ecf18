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
import org.callsign.scenarios.Layout;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.junit.jupiter.api.Test;

/** Offers and answers as clients see them, across one server and two. */
class OfferAnswerTest extends GroupScenario {
    private static final Format LOW_MODES = new Format(97, Format.AMR_WB.rtpmap(), Optional.of("mode-set=0,1,2"));
    private static final Format ALIGNED = new Format(98, Format.AMR_WB.rtpmap(), Optional.of("octet-align=1"));

    private static Sdp sdp(Message message) {
        return message.part(Sdp.class).orElseThrow();
    }

    private static SpeechStream speech(Message message) {
        return sdp(message).speech().orElseThrow();
    }

    private static Body describing(Radio radio, Direction direction) {
        return Body.of(radio.sdp().withSpeech(radio.sdp().speech().orElseThrow().withDirection(direction)));
    }

    /** Sends a re-INVITE without SDP, answers the 200's offer in the ACK, and gives that 200. */
    private Response askForAnOffer(Line call, Direction answer, Runnable beforeTheAck) {
        call.acknowledges = false;
        Request invite = call.request("INVITE");
        Response ok = call.reinvite(invite).response();
        beforeTheAck.run();
        ben.agent.post(call.dialog.at(invite.sequence()).request("ACK").with(describing(ben, answer)));
        s.settle();
        call.acknowledges = true;
        return ok;
    }

    @InBothLayouts
    void theCalleeChoosesThePackingAndItsModesReachTheCaller(Layout layout) {
        logOn(layout, site(""));
        Sdp both = ann.sdp().withSpeech(ann.sdp().speech().orElseThrow().withFormats(List.of(ALIGNED, Format.AMR_WB)));

        Line call = ann.dial(Radio.with(ann.privateCall(BEN), both));
        Line bens = ben.invited().respond(Response.OK.with(Body.of(ben.sdp(LOW_MODES))));

        assertThat(speech(bens.invite()).formats()).containsExactly(ALIGNED, Format.AMR_WB);
        assertThat(speech(call.response()).formats()).containsExactly(LOW_MODES);
        assertThat(List.of(call, bens)).allMatch(line -> line.got("INVITE").isEmpty());
    }

    @InBothLayouts
    void aLateMembersModesReachEveryOtherByOneReinvite(Layout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, bob).forEach(Radio::answersAtOnce);
        Line call = ben.dial(ben.groupCall(FIRE));

        Line amys = amy.invited().respond(Response.OK.with(Body.of(amy.sdp(LOW_MODES))));
        pass(5);

        assertThat(List.of(call, ann.invited(), bob.invited()))
                .allSatisfy(line -> assertThat(line.got("INVITE"))
                        .map(invite -> speech(invite).formats())
                        .containsExactly(List.of(LOW_MODES)));
        assertThat(amys.got("INVITE")).isEmpty();
    }

    @InBothLayouts
    void theModesComeBackWhenTheMemberWhoNarrowedThemLeaves(Layout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, bob).forEach(Radio::answersAtOnce);
        Line call = ben.dial(ben.groupCall(FIRE));
        Line amys = amy.invited().respond(Response.OK.with(Body.of(amy.sdp(LOW_MODES))));
        Format highest = new Format(97, Format.AMR_WB.rtpmap(), Optional.of("mode-set=8"));

        amys.hangUp();

        assertThat(speech(call.last("INVITE")).formats()).containsExactly(Format.AMR_WB);
        assertThat(amy.dial(Radio.with(amy.groupCall(FIRE), amy.sdp(highest))).outcome())
                .startsWith("200");
        assertThat(causesOfFaults(s.a)).isEmpty();
    }

    @InBothLayouts
    void aMemberWhoRefusesNarrowerModesStaysAndIsReported(Layout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, bob).forEach(Radio::answersAtOnce);
        ben.onReinvite = reinvite -> reinvite.post(Response.of(488));
        Line call = ben.dial(ben.groupCall(FIRE));

        amy.invited().respond(Response.OK.with(Body.of(amy.sdp(LOW_MODES))));
        pass(5);

        assertThat(call.up()).isTrue();
        assertThat(call.got("INVITE")).hasSize(1);
        assertThat(causesOfFaults(s.a)).containsExactly("modes_refused");
    }

    private Response hold(Line call) {
        return call.reinvite(call.request("INVITE").with(describing(ben, Direction.SENDONLY)))
                .response();
    }

    @InBothLayouts
    void aReinviteWithoutSdpGetsATwoWayOfferWithTheNextVersion(Layout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Line call = everyoneInACall(McpttInfo.EMPTY);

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
        affiliateAll(Layout.ONE_SERVER, site(fire(ALL)));
        Line call = everyoneInACall(McpttInfo.EMPTY);
        Runnable stillHeld = () -> assertThat(bobIsHeardByBen()).isFalse();
        hold(call);

        askForAnOffer(call, Direction.SENDONLY, stillHeld);
        stillHeld.run();
        askForAnOffer(call, Direction.SENDRECV, stillHeld);

        assertThat(bobIsHeardByBen()).isTrue();
    }

    @InBothLayouts
    void aGrantInTheAnswerIsNotRepeatedWhenTheServerRefreshesTheSession(Layout layout) {
        logOn(layout, site("service: {private-call: {hang-time: 10h}}"));
        ann.floor = ann.floor.withImplicitRequest(true).withGranted(true);
        ben.answersAtOnce();

        Line call = ann.dial(ann.privateCall(BEN).with("Supported", "100rel"));
        pass(3700);

        assertThat(sdp(call.response()).text()).contains("mc_granted");
        assertThat(call.got("INVITE")).hasSize(2).map(OfferAnswerTest::sdp).allSatisfy(offer -> {
            assertThat(offer.text()).doesNotContain("mc_granted", "mc_implicit_request");
            assertThat(offer.origin()).isEqualTo(sdp(call.response()).origin().next());
        });
    }

    private boolean bobIsHeardByBen() {
        return Speech.carries(s, s.serverOf(BEN), bob, ben);
    }
}
