package org.callsign.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.relayed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Jazzer's target for SDP, and for the offers and answers made from it. {@code .ci/fuzz} runs it. */
public final class SdpFuzz {
    private static final String OTHER_LINES = """
            a=key-mgmt:mikey AQ==
            m=audio 9/2 RTP/SAVP 0 97
            c=IN IP4 224.2.1.1/127
            a=rtpmap:97 AMR-WB/16000/1
            a=rtcp:11 IN IP6 ::1
            a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:AQ==
            a=ptime:20
            a=sendonly
            m=video 0 RTP/AVP 31
            """;

    private SdpFuzz() {}

    /** Writes the seeds into a folder. */
    public static void main(String[] folder) throws IOException {
        BodyPartGenerator any = new BodyPartGenerator(new Random(1));
        for (int i = 0; i < 12; i++) {
            Files.writeString(Path.of(folder[0], "seed" + i), any.sdp().text() + (i % 3 == 0 ? OTHER_LINES : ""));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            Body.read(Sdp.MEDIA_TYPE, input).part(Sdp.class).ifPresent(SdpFuzz::use);
        } catch (MalformedBodyException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("\r", "\n");
        }
    }

    private static void use(Sdp offer) {
        assertThat(relayed(Body.of(offer))).isEqualTo(Body.of(offer));
        if (offer.speech().isEmpty()) {
            return;
        }
        SpeechStream speech = offer.speech().get().at("192.0.2.1", 4000);
        Optional<FloorStream> floor = offer.floor().map(theirs -> theirs.at("192.0.2.1", 4002));
        for (Sdp ours : List.of(
                offer.answer(offer.origin().next(), speech, floor).withKeysOf(offer),
                offer.onwardOffer(offer.origin(), speech, floor),
                floor.map(offer::withFloor).orElseGet(offer::withoutFloor).withSpeech(speech))) {
            Sdp read = TestBodies.read(Sdp.MEDIA_TYPE, ours.text().getBytes(UTF_8))
                    .part(Sdp.class)
                    .orElseThrow();
            assertThat(read.speech()).contains(speech);
            assertThat(read.floor()).isEqualTo(floor);
        }
    }
}
