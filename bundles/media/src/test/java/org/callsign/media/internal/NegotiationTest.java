package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.NegotiationOutcome.Refusal;
import org.callsign.ports.media.Participant;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NegotiationTest {
    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaEngine media = fixture.engine();
    private final TestMediaClient ann = fixture.client("ann");
    private final TestMediaClient ben = fixture.client("ben");

    private static String parameters(Sdp sdp) {
        return sdp.floor().orElseThrow().parameters().toString().replaceAll("(ssrc)=\\d{4,}", "$1");
    }

    @ParameterizedTest(name = "{0} {1} {3} -> {4}")
    @CsvSource(delimiter = '|', textBlock = """
        PREARRANGED | STANDARD | 9   | mc_queueing;mc_priority=5         | mc_queueing;mc_priority=5
        PREARRANGED | STANDARD | 3   | mc_priority=5                     | mc_priority=3
        PREARRANGED | STANDARD | 0   | mc_priority=5                     | ''
        PREARRANGED | STANDARD | 9   | mc_unknown                        | ''
        PREARRANGED | STANDARD | 200 | mc_priority=255                   | mc_priority=99
        PREARRANGED | MCOP     | 200 | mc_priority=15                    | mc_priority=9
        PREARRANGED | STANDARD | 9   | mc_granted                        | ''
        PREARRANGED | STANDARD | 9   | mc_granted;mc_implicit_request    | mc_implicit_request;mc_ssrc
        PREARRANGED | STANDARD | 9   | mc_floor_ssrc=4000000000          | mc_floor_ssrc
        CHAT        | STANDARD | 9   | mc_queueing;mc_implicit_request   | mc_queueing
        """)
    void answersOnlyWhatWasOfferedAndAllowed(
            CallType type, Compatibility client, int priority, String offer, String answer) {
        ann.who = Participant.user(ann.who.user().orElseThrow(), client).withFloorPriority(priority);
        ann.parameters = offer;
        assertThat(parameters(ann.dials(fixture.open(media, TestCallSettings.of(type, "", ""))).server))
                .isEqualTo(answer);
    }

    @Test
    void theSiteCapsPrioritiesAndCutInDoesWithoutThem() {
        assertThat(parameters(ann.dials(fixture.open(
                                media, TestCallSettings.of(CallType.CHAT, "", "num-levels-priority-hierarchy: 4")))
                        .server))
                .isEqualTo("mc_queueing;mc_priority=4");
        assertThat(parameters(ann.dials(
                                fixture.open(media, TestCallSettings.of(CallType.CHAT, "mcptt-audio-cut-in: true", "")))
                        .server))
                .isEmpty();
    }

    @Test
    void usesTheSsrcsThatTheCallerChoseAndNoImplicitRequestOfAJoiner() {
        MediaSession session = fixture.open(media, TestCallSettings.group());
        ann.audioLines = "a=ssrc:77 cname:ann";
        ann.parameters = "mc_implicit_request;mc_floor_ssrc=4000000000";
        ben.parameters = "mc_implicit_request";
        assertThat(ann.joins(session).server.floor().orElseThrow().parameters().ssrc())
                .hasValue(77);
        assertThat(ann.gets(FloorMessageType.GRANTED).ssrc()).isEqualTo((int) 4_000_000_000L);
        assertThat(parameters(ben.joins(session).server)).isEmpty();
    }

    @Test
    void offersInviteesTheCallersFormatAndRefusesTheOtherPacking() {
        MediaSession session = fixture.open(media, TestCallSettings.group());
        ann.payloadType = 104;
        ann.audioLines = "a=fmtp:104 octet-align=1\na=ptime:40";
        ann.dials(session);
        MediaLeg leg = session.offer(ben.who).orElseThrow();
        assertThat(leg.sdp().text())
                .contains(
                        "RTP/AVP 104",
                        "a=fmtp:104 octet-align=1",
                        "a=ptime:40",
                        "a=fmtp:MCPTT mc_queueing;mc_priority=9")
                .doesNotContain("a=rtcp");
        assertThat(leg.accept(ben.sdp())).isFalse();
        assertThatThrownBy(leg::connect).hasMessage("our offer has not been answered");
        assertThat(session.answer(ben.who, ben.sdp()).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC);
        assertThat(media.counters().portsInUse()).isEqualTo(6);
    }

    @Test
    void acceptsAmrWbOrWhatTheGroupPrefersAndOnlySrtpIfItMust() {
        ben.codec = "evs/16000";
        assertThat(List.of(
                        media.acceptable(ann.sdp().sdp(), List.of()),
                        media.acceptable(ben.sdp().sdp(), List.of())))
                .containsExactly(true, false);
        assertThat(fixture.open(media, TestCallSettings.of(CallType.CHAT, "preferred-voice-encodings: [EVS]", ""))
                        .answer(ben.who, ben.sdp())
                        .refusal())
                .isEmpty();

        MediaSession secure = fixture.open(media, TestCallSettings.of(CallType.CHAT, "protect-media: true", ""));
        assertThat(secure.answer(ann.who, ann.sdp()).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC);
        ann.protocol = "RTP/SAVP";
        assertThat(ann.dials(secure).server.speech().orElseThrow().protocol()).isEqualTo("RTP/SAVP");
    }

    @Test
    void theFirstAnswerSettlesTheFormatOfACallThatNobodyOriginated() {
        MediaSession session = fixture.open(media, TestCallSettings.temporary(TestCallSettings.group()));
        ann.audioLines = "a=fmtp:97 octet-align=1";
        assertThat(ann.isInvitedTo(session).server.speech().orElseThrow().formats())
                .hasSize(2);
        assertThat(session.offer(ben.who)
                        .orElseThrow()
                        .sdp()
                        .speech()
                        .orElseThrow()
                        .formats())
                .extracting(Format::fmtp)
                .containsExactly(Optional.of("octet-align=1"));
    }

    @Test
    void passesEachPartysKeysToTheOtherInAPrivateCall() {
        MediaSession session = fixture.open(media, TestCallSettings.of(CallType.PRIVATE, "", ""));
        ann.audioLines = "a=key-mgmt:mikey YW5u";
        ben.audioLines = "a=key-mgmt:mikey YmVu";
        ann.dials(session);
        assertThat(ben.isInvitedTo(session).server.text()).contains("mikey YW5u");
        assertThat(ann.leg.sdp().text()).contains("mikey YmVu").doesNotContain("YW5u");
    }

    @Test
    void theVersionRisesOnlyWithAChangeAndARefusedReofferChangesNothing() {
        MediaSession session = fixture.open(media, TestCallSettings.group());
        ann.joins(session);
        ben.joins(session).press();
        assertThat(ann.leg.answer(ann.sdp()).orElseThrow()).isEqualTo(ann.server);
        assertThat(ann.leg.reoffer()).isEqualTo(ann.server);

        ann.audioLines = "a=sendonly";
        Sdp hold = ann.leg.answer(ann.sdp()).orElseThrow();
        assertThat(hold.origin()).isEqualTo(ann.server.origin().next());
        assertThat(hold.text()).contains("a=recvonly");
        ben.say("on hold");

        ann.audioLines = "";
        ann.rtp = fixture.socket(MediaFixture.LOOPBACK);
        assertThat(ann.leg.answer(ann.sdp()).orElseThrow().origin().version()).isEqualTo(3);
        ann.codec = "PCMU/8000";
        assertThat(ann.leg.answer(ann.sdp()).refusal()).contains(Refusal.NO_ACCEPTABLE_CODEC);
        ben.say("moved");
        assertThat(ann.heard()).containsExactly("moved");
    }

    @Test
    void advertisesAnotherAddressThanItBinds() {
        MediaEngine hidden = fixture.engine(Map.of("advertise", "192.0.2.7"));
        ann.joins(fixture.open(hidden, TestCallSettings.group()));
        assertThat(ann.server.text()).contains("c=IN IP4 192.0.2.7").doesNotContain("127.0.0.1");
        ann.press();
        assertThat(ann.told()).containsExactly("IDLE", "DENY 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        address         | localhost   | media.address must be an IP address, not "localhost"
        advertise       | 300.1.1.1   | media.advertise must be an IP address, not "300.1.1.1"
        advertise       | a:b         | media.advertise must be an IP address, not "a:b"
        address         | 0.0.0.0     | media.advertise must be an address that clients can reach
        ports           | many        | media.ports must be a range such as 30000-39999, not "many"
        ports           | 30001-30006 | hold a call
        ports           | 65000-70000 | must lie within 1-65535
        emergency.ports | 10000       | media.emergency-ports must be from 0 to 9999
        emergency.ports | few         | media.emergency-ports must be a number
        """)
    void namesTheSettingThatIsWrong(String key, String value, String message) {
        assertThatThrownBy(() -> MediaSettings.from(Map.of(key, value))).hasMessageContaining(message);
    }
}
