package org.callsign.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.codec.TestBodies.part;
import static org.callsign.codec.TestBodies.refusal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.callsign.codec.SpeechStream.Direction;
import org.callsign.codec.SpeechStream.Format;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SdpTest {
    private static final String OFFER = """
            v=0
            o=radio 9 4 IN IP4 192.0.2.1
            s=Zürich
            c=IN IP4 192.0.2.1
            t=0 0
            a=key-mgmt:mikey QUJD
            a=sendonly
            m=video 5000 RTP/AVP 99
            a=rtpmap:99 H264/90000
            m=audio 4000 RTP/AVP 96 9
            i=speech
            a=rtpmap:96 amr-wb/16000
            a=fmtp:96 octet-align=1
            a=rtcp:4005 IN IP4 192.0.2.1
            a=rtcp-mux
            a=ptime:40
            a=ssrc:4294967295 cname:radio
            a=x-vendor:1
            m=application 4002 udp MCPTT
            c=IN IP6 2001:db8::1
            a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_implicit_request
            """;
    private static final Format AMR_WB = new Format(96, Optional.of("amr-wb/16000"), Optional.of("octet-align=1"));
    private static final FloorParameters ASKED =
            FloorParameters.NONE.withQueueing(true).withPriority(5).withImplicitRequest(true);
    private static final String RELAY = "198.51.100.1";

    private final Sdp offer = sdp(OFFER);
    private final SpeechStream speech = offer.speech().orElseThrow();
    private final Optional<FloorStream> ourFloor = Optional.of(
            new FloorStream(RELAY, 30002, FloorParameters.NONE.withGranted(true).withSsrc(7)));

    private static Sdp sdp(String text) {
        return part(Sdp.MEDIA_TYPE, text);
    }

    @Test
    void controlCharactersAtTheEndOfALineAreDropped() {
        assertThat(sdp(OFFER.replace("\n", "\u0011 \u0001\n"))).isEqualTo(offer);
    }

    @Test
    void viewsTheTwoStreamsAndKeepsEveryLine() {
        assertThat(speech)
                .isEqualTo(new SpeechStream(
                        "192.0.2.1",
                        4000,
                        4005,
                        "RTP/AVP",
                        Direction.SENDONLY,
                        List.of(AMR_WB, new Format(9, Optional.empty(), Optional.empty())),
                        OptionalLong.of(4294967295L)));
        assertThat(speech.formats()).map(Format::encoding).containsExactly("AMR-WB", "G722");
        assertThat(offer.floor()).contains(new FloorStream("2001:db8::1", 4002, ASKED));
        assertThat(offer.origin()).isEqualTo(new SdpOrigin("radio", "9", 4, "192.0.2.1"));
        assertThat(offer.text()).isEqualTo(OFFER.replace("\n", "\r\n"));
        assertThat(offer.toString()).doesNotContain("QUJD");
    }

    @Test
    void putsLinesInOrderAndIgnoresBlankOnes() {
        assertThat(sdp("\uFEFF\r\n"
                        + OFFER.replace("i=speech\n", "").replace("a=x-vendor:1\n", "a=x-vendor:1 \r\n\ni=speech\n")))
                .isEqualTo(offer);
    }

    @ParameterizedTest
    @CsvSource({
        "udp mcptt, MCPTT mc_queueing;mc_priority=5;mc_implicit_request;",
        "UDP MCPTT, mc_queueing; mc_priority=005; mc_implicit_request",
        "udp MCPTT, mcptt mc_queueing:mc_priority=5:mc_implicit_request",
        "udp MCPTT, MCPTT MC_Queueing;mc_grantd;mc_priority=5;mc_ssrc=x;mc_granted=0;x=mc_granted;mc_implicit_request"
    })
    void readsFloorControlHoweverItIsSpelt(String protocol, String fmtp) {
        Sdp sdp = sdp(OFFER.replace("udp MCPTT", protocol).replaceAll("a=fmtp:MCPTT.*", "a=fmtp:" + fmtp));
        assertThat(sdp.floor().orElseThrow().parameters()).isEqualTo(ASKED);
    }

    @Test
    void readsNumbersAtTheEndsOfTheirRanges() {
        assertThat(sdp(OFFER.replaceAll("mc_queueing.*", "mc_priority=0;mc_floor_ssrc=4294967295"))
                        .floor()
                        .orElseThrow()
                        .parameters())
                .isEqualTo(FloorParameters.NONE.withPriority(0).withFloorSsrc(4294967295L));
    }

    @Test
    void prefersTheAudioMarkedAsSpeechAndSkipsRefusedStreams() {
        String twoAudio = OFFER.replace("m=video", "m=audio");
        assertThat(sdp(twoAudio).speech()).contains(speech);
        assertThat(sdp(twoAudio.replace("audio 4000", "audio 0"))
                        .speech()
                        .orElseThrow()
                        .port())
                .isEqualTo(5000);
    }

    @Test
    void answersEveryStreamInOrderAndRefusesTheOthers() {
        SpeechStream ours = SpeechStream.of(RELAY, 30000, List.of(AMR_WB))
                .withDirection(speech.direction().reversed());
        assertThat(offer.answer(SdpOrigin.of(7, RELAY), ours, ourFloor).text()).isEqualToNormalizingNewlines("""
                v=0
                o=- 7 1 IN IP4 198.51.100.1
                s=-
                c=IN IP4 198.51.100.1
                t=0 0
                m=video 0 RTP/AVP 99
                m=audio 30000 RTP/AVP 96
                i=speech
                a=rtpmap:96 amr-wb/16000
                a=fmtp:96 octet-align=1
                a=recvonly
                a=ptime:40
                m=application 30002 udp MCPTT
                a=fmtp:MCPTT mc_granted;mc_ssrc=7
                """);
        assertThat(offer.answer(SdpOrigin.of(7, RELAY), ours, Optional.empty()).text())
                .endsWith("m=application 0 udp MCPTT\r\n");
        assertThat(offer.withoutFloor()
                        .answer(SdpOrigin.of(7, RELAY), ours, ourFloor)
                        .floor())
                .isEmpty();
    }

    @Test
    void offersOnwardWithTheCallersAttributesAndKeysButNoneOfItsSockets() {
        Sdp onward = offer.onwardOffer(SdpOrigin.of(7, RELAY), speech.at(RELAY, 30000), ourFloor);
        assertThat(onward.speech()).contains(speech.at(RELAY, 30000));
        assertThat(onward.floor()).isEqualTo(ourFloor);
        assertThat(onward.text())
                .contains("a=key-mgmt:mikey QUJD", "a=ptime:40", "a=x-vendor:1", "a=ssrc:4294967295 cname:radio")
                .doesNotContain("192.0.2.1", "2001:db8", "a=rtcp", "m=video");
    }

    @Test
    void movesOneStreamAndLeavesTheOthersWhereTheyWere() {
        Sdp moved = sdp(OFFER.replace("c=IN IP6 2001:db8::1\n", "").replace("video 5000", "video 0"))
                .withSpeech(speech.at("relay.invalid", 30000));
        assertThat(moved.speech().orElseThrow().address()).isEqualTo("relay.invalid");
        assertThat(moved.floor().orElseThrow().address()).isEqualTo("192.0.2.1");
    }

    @Test
    void bringsFloorControlBackInItsOldPlace() {
        Sdp again = offer.withoutFloor()
                .withFloor(ourFloor.orElseThrow())
                .withOrigin(offer.origin().next());
        assertThat(again.floor()).isEqualTo(ourFloor);
        assertThat(again.text()).containsOnlyOnce("m=application").contains("o=radio 9 5 IN IP4 192.0.2.1");
    }

    @Test
    void takesTheKeysOfAnotherDescription() {
        Sdp keyed = sdp(OFFER.replace("a=x-vendor:1", "a=key-mgmt:mikey REVG"));
        assertThat(offer.answer(SdpOrigin.of(7, RELAY), speech, ourFloor)
                        .withKeysOf(keyed)
                        .text())
                .contains("t=0 0\r\na=key-mgmt:mikey QUJD\r\n", "a=key-mgmt:mikey REVG\r\nm=application");
    }

    @Test
    void letsNoTextBreakOutOfALine() {
        assertThatThrownBy(() -> speech.at("h\r\na=x", 2)).hasMessageContaining("address is not one word");
        assertThatThrownBy(() -> Format.of(96, "x\na=y")).hasMessageContaining("line break");
    }

    @ParameterizedTest
    @CsvSource({
        "v=0, v=1, the first line is not v=0",
        "o=radio, x=radio, no o= line",
        "radio 9 4, radio 9 x, is not a 64-bit number",
        "c=IN IP4, x=IN IP4, no c= line for",
        "c=IN IP4, c=IP4, not a connection",
        "audio 4000, audio 70000, port 70000 is not from 0 to 65535",
        "RTP/AVP 96 9, RTP/AVP, not a media line",
        "AVP 96, AVP 128, payload type 128",
        "a=ptime, ptime, line 16 does not start"
    })
    void namesTheCauseOfARefusal(String good, String bad, String cause) {
        refusal(Sdp.MEDIA_TYPE, OFFER.replace(good, bad))
                .hasMessageStartingWith("SDP: ")
                .hasMessageContaining(cause);
    }

    @Test
    void limitsLinesAndStreams() {
        refusal(Sdp.MEDIA_TYPE, OFFER + "a=x\n".repeat(500)).hasMessage("SDP: more than 512 lines");
        refusal(Sdp.MEDIA_TYPE, OFFER + "m=text 0 RTP/AVP 98\n".repeat(14)).hasMessage("SDP: more than 16 streams");
    }
}
