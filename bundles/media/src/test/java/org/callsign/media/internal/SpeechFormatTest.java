package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.Sdp;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.NegotiationOutcome.Refusal;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredLeg;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What describes the speech reaches the talker, and what describes a leg stays on that leg. */
class SpeechFormatTest {
    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaEngine media = fixture.engine();
    private final MediaSession group = fixture.open(media, TestCallSettings.group());
    private final MediaSession call = fixture.open(media, TestCallSettings.of(CallType.PRIVATE, "", ""));
    private final TestMediaClient ann = fixture.client("ann");
    private final TestMediaClient ben = fixture.client("ben");
    private final TestMediaClient cat = fixture.client("cat");

    /** Each payload type with its parameters. */
    private static List<String> formats(Sdp sdp) {
        return sdp.speech().orElseThrow().formats().stream()
                .map(format -> (format.payloadType() + " " + format.fmtp().orElse("")).strip())
                .toList();
    }

    private static RemoteSdp edited(TestMediaClient client, String old, String replacement)
            throws MalformedBodyException {
        return RemoteSdp.from(
                MediaFixture.LOOPBACK, Sdp.parse(client.sdp().sdp().text().replace(old, replacement)));
    }

    private static RemoteSdp bothPackings(TestMediaClient client, String order) throws MalformedBodyException {
        client.audioLines = "a=rtpmap:98 AMR-WB/16000\na=fmtp:98 octet-align=1";
        return edited(client, "RTP/AVP 97", "RTP/AVP " + order);
    }

    private static MediaRelay relay(MediaEngine media) {
        return media.relay(Compatibility.STANDARD, Urgency.NORMAL).orElseThrow();
    }

    @ParameterizedTest(name = "{0} answered by {1} -> {2}")
    @CsvSource(delimiter = '|', textBlock = """
        octet-align=0            | mode-set=0,1,2                 | octet-align=0;mode-set=0,1,2
        octet-align=1            | Mode-Set = 2, 0; octet-align=1 | octet-align=1;mode-set=0,2
        mode-set=2,0             | mode-set=0,2                   | mode-set=2,0
        mode-set=0,2             | max-red=0                      | mode-set=0,2
        mode-change-capability=2 | mode-change-period=2           | mode-change-capability=2;mode-change-period=2
        max-red=0                | mode-change-period=2           | max-red=0
        max-red=0;vendor=1       | mode-change-neighbor=1         | max-red=0;mode-change-neighbor=1
        crc=1                    | crc=1;octet-align=1            | crc=1
        """)
    void theCallersAnswerCarriesWhatTheCalleeAsksOfATalker(String offer, String calleesAnswer, String answer) {
        ann.audioLines = "a=fmtp:97 " + offer;
        ben.audioLines = "a=fmtp:97 " + calleesAnswer;
        ann.dials(call);
        ben.isInvitedTo(call);
        ann.leg.connect();

        assertThat(formats(ann.leg.sdp())).containsExactly("97 " + answer);
        assertThat(ann.leg.sdp().origin().version()).isEqualTo(1);
        assertThat(List.of(ann.leg, ben.leg)).noneMatch(MediaLeg::outdated);
    }

    @Test
    void theLongestPacketThatTheCalleeTakesReachesTheCaller() {
        ann.audioLines = "a=ptime:80\na=maxptime:240";
        ben.audioLines = "a=maxptime:40";
        ann.dials(call);
        ben.isInvitedTo(call);

        assertThat(ann.leg.sdp().text())
                .contains("a=ptime:40", "a=maxptime:40")
                .doesNotContain("ptime:80", "ptime:240");
    }

    @Test
    void aLateRestrictionOutdatesEachLegThatMaySendMoreUntilItHasANewOffer() {
        List<String> told = new ArrayList<>();
        Stream.of(ann, ben).forEach(client -> client.joins(group).leg.onOutdated(() -> told.add(client.name)));
        cat.audioLines = "a=fmtp:97 mode-set=0,1,2";

        cat.isInvitedTo(group);

        assertThat(told).containsExactly("ann", "ben");
        assertThat(cat.leg.outdated()).isFalse();
        assertThat(formats(ann.leg.reoffer())).containsExactly("97 mode-set=0,1,2");
        assertThat(ann.leg.accept(ann.sdp())).isTrue();
        assertThat(List.of(ann.leg.outdated(), ben.leg.outdated())).containsExactly(false, true);
        assertThat(formats(fixture.client("dan").isInvitedTo(group).server)).containsExactly("97 mode-set=0,1,2");
    }

    @Test
    void anOfferedModeSetIsReturnedAsItCameOrRefused() {
        ann.audioLines = "a=fmtp:97 mode-set=0,1,2";
        ben.audioLines = "a=fmtp:97 mode-set=1,2,8";
        cat.audioLines = "a=fmtp:97 mode-set=0,8";
        ann.joins(group);

        assertThat(formats(ben.joins(group).server)).containsExactly("97 mode-set=1,2,8");
        assertThat(List.of(ann.leg, ben.leg)).allMatch(MediaLeg::outdated);
        assertThat(formats(ben.leg.reoffer())).containsExactly("97 mode-set=1,2");
        assertThat(group.answer(cat.who, cat.sdp()).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC);
        assertThat(ann.leg.answer(cat.sdp()).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC);
    }

    @Test
    void storedLegsOpenEvenIfTheyShareNoMode() {
        ann.audioLines = "a=fmtp:97 mode-set=0";
        ben.audioLines = "a=fmtp:97 mode-set=8";
        List<StoredLeg> stored =
                List.of(ann.joins(group).leg.stored(), ben.joins(call).leg.stored());
        Stream.of(group, call).forEach(MediaSession::close);
        MediaSession next = fixture.open(media, TestCallSettings.group());

        List<MediaLeg> legs =
                stored.stream().map(leg -> next.reopen(leg).orElseThrow()).toList();

        assertThat(legs).noneMatch(MediaLeg::outdated);
        assertThat(formats(legs.get(1).answer(ben.sdp()).orElseThrow())).containsExactly("97 mode-set=8");
        assertThat(formats(legs.get(1).reoffer())).containsExactly("97 mode-set=8");
        assertThat(legs.get(1).accept(ben.sdp())).isTrue();
    }

    @Test
    void aCallRegainsTheModesThatOnlyADepartedLegLeftOut() {
        ann.audioLines = "a=fmtp:97 mode-set=0,1";
        ben.audioLines = ann.audioLines;
        cat.audioLines = "a=fmtp:97 mode-set=8";
        ann.joins(group);
        ben.isInvitedTo(group);

        ann.leg.close();

        assertThat(ben.leg.outdated())
                .as("a leg whose answer only repeated the set")
                .isTrue();
        assertThat(formats(ben.leg.reoffer())).containsExactly("97");
        assertThat(ben.leg.outdated()).isFalse();
        assertThat(formats(cat.joins(group).server)).containsExactly("97 mode-set=8");
        assertThat(ben.leg.outdated()).isTrue();
    }

    @Test
    void theModesOfThoseWhoStayStillCount() {
        ann.audioLines = "a=fmtp:97 mode-set=0";
        ben.audioLines = "a=fmtp:97 mode-set=0,1,2";
        cat.audioLines = "a=fmtp:97 mode-set=8";
        Stream.of(ann, ben).forEach(client -> client.joins(group));

        ann.leg.close();

        assertThat(formats(ben.leg.reoffer())).containsExactly("97 mode-set=0,1,2");
        assertThat(group.answer(cat.who, cat.sdp()).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC);
    }

    @ParameterizedTest
    @CsvSource({"EMERGENCY, true", "EMERGENCY, false", "IMMINENT_PERIL, true", "IMMINENT_PERIL, false"})
    void anUrgentRequestIsNotRefusedForItsModes(Urgency urgency, boolean upgrade) {
        ann.audioLines = "a=fmtp:97 mode-set=0";
        Stream.of(ann, ben).forEach(client -> client.joins(group));
        ben.audioLines = "a=fmtp:97 mode-set=8";

        Sdp answer = upgrade
                ? ben.leg.upgrade(ben.sdp(), urgency).orElseThrow()
                : group.answer(ben.who.withUrgency(urgency), ben.sdp())
                        .orElseThrow()
                        .sdp();

        assertThat(formats(answer)).containsExactly("97 mode-set=8");
        assertThat(ann.leg.outdated()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "97, '', 97",
        "98, a=fmtp:98 octet-align=1, 98 octet-align=1",
        "97, a=fmtp:97 octet-align=1, 98 octet-align=1"
    })
    void aPrivateCallOffersBothPackingsAndTheAnswerSettlesIt(int type, String lines, String settled) throws Exception {
        MediaLeg caller = call.answer(ann.who, bothPackings(ann, "97 98 0")).orElseThrow();
        MediaLeg callee = call.offer(ben.who).orElseThrow();
        assertThat(List.of(callee.sdp(), callee.reoffer()))
                .allSatisfy(offer -> assertThat(formats(offer)).containsExactly("97", "98 octet-align=1"));
        ben.payloadType = type;
        ben.audioLines = lines;

        assertThat(callee.accept(ben.sdp())).isTrue();

        assertThat(formats(caller.sdp())).containsExactly(settled);
        assertThat(callee.outdated()).isFalse();
        List<StoredLeg> stored = List.of(caller.stored(), callee.stored());
        call.close();
        MediaSession next = fixture.open(media, TestCallSettings.of(CallType.PRIVATE, "", ""));
        assertThat(stored)
                .allSatisfy(
                        leg -> assertThat(formats(next.reopen(leg).orElseThrow().reoffer()))
                                .containsExactly(settled));
    }

    @Test
    void anAnswerThatPrefersTheOtherPackingIsFollowedByAnOfferOfOne() throws Exception {
        MediaLeg caller = call.answer(ann.who, bothPackings(ann, "97 98")).orElseThrow();
        MediaLeg callee = call.offer(ben.who).orElseThrow();

        assertThat(callee.accept(bothPackings(ben, "98 97"))).isTrue();

        assertThat(callee.outdated()).isTrue();
        assertThat(List.of(formats(caller.sdp()), formats(callee.reoffer()))).containsOnly(List.of("97"));
        assertThat(callee.outdated()).isFalse();
    }

    @Test
    void aGroupCallOffersOnePackingBecauseMembersMustAgree() throws Exception {
        group.answer(ann.who, bothPackings(ann, "98 97")).orElseThrow();

        assertThat(formats(group.offer(ben.who).orElseThrow().sdp())).containsExactly("98 octet-align=1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a=curr:qos local none",
                "a=des:qos mandatory local sendrecv",
                "a=conf:qos remote sendrecv",
                "a=tcap:1 RTP/AVPF",
                "a=pcfg:1 t=1",
                "a=mid:0",
                "a=setup:actpass",
                "a=rtcp-fb:* nack",
                "a=extmap:1 urn:example",
                "a=ICE-ufrag:abcd"
            })
    void whatDescribesALegIsPassedOnByNeitherFunction(String attribute) {
        ann.audioLines = attribute + "\na=silenceSupp:off - - - -";
        MediaRelay relay = relay(media);
        ann.dials(call);

        assertThat(List.of(
                        call.offer(ben.who).orElseThrow().sdp(),
                        relay.offer(Side.CLIENT, ann.sdp()).orElseThrow(),
                        relay.answer(Side.SERVER, ann.sdp()).orElseThrow()))
                .allSatisfy(sdp ->
                        assertThat(sdp.text()).contains("a=silenceSupp:off").doesNotContain(attribute));
    }

    @Test
    void aRelayRefusesOtherStreamsAndAnswersEveryOneThatWasOffered() throws Exception {
        MediaRelay relay = relay(media);
        ben.parameters = null;

        Sdp onward = relay.offer(Side.CLIENT, edited(ann, "m=audio", "m=video 9000 RTP/AVP 31\r\nm=audio"))
                .orElseThrow();
        Sdp answer = relay.answer(Side.SERVER, ben.sdp()).orElseThrow();

        assertThat(onward.text()).contains("m=video 0 RTP/AVP 31");
        assertThat(answer.text()).containsSubsequence("m=video 0 ", "m=audio 2", "m=application 0 ");
    }

    @Test
    void refusesMulticastAnotherClockRateAndFloorControlOverTcp() throws Exception {
        RemoteSdp multicast = ann.sdp("233.252.0.1");
        assertThat(media.acceptable(multicast.sdp(), List.of())).isFalse();
        assertThat(relay(media).offer(Side.CLIENT, multicast).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC);

        ann.joins(group);
        assertThat(List.of(multicast, edited(ann, "/16000", "/8000")))
                .allSatisfy(offer -> assertThat(ann.leg.answer(offer).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC));
        assertThat(ann.leg
                        .answer(edited(ann, "udp MCPTT", "TCP MCPTT"))
                        .orElseThrow()
                        .text())
                .contains("m=application 0 TCP MCPTT");
    }
}
