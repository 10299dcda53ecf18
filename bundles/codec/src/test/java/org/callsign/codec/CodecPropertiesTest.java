package org.callsign.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.part;
import static org.callsign.codec.TestBodies.relayed;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CodecPropertiesTest {
    private static final List<String> SPLINTERS = List.of(
            "<",
            ">",
            "/>",
            "</",
            "&",
            "&#0;",
            "&#xD800;",
            "\"",
            ":",
            "=",
            " ",
            "\r",
            "\n",
            "\0",
            "\u00ff",
            "--",
            "-1",
            "0",
            "99999999999999999999",
            " xmlns=\"\"",
            " xmlns:x=\"urn:x\" x:a=\"\"",
            "<x:y xmlns:x=\"urn:x\"><z/></x:y>",
            "<anyExt/>",
            " type=\"Encrypted\"",
            "<![CDATA[",
            "<!--c-->",
            "<?p?>",
            "<!DOCTYPE a>",
            "m=audio 1 RTP/AVP 0\r\n",
            "c=\r\n");

    @Property(seed = "1")
    void readsWhatItWrites(@ForAll Random random) {
        BodyPartGenerator any = new BodyPartGenerator(random);
        List<BodyPart> parts =
                BodyPartGenerator.KINDS.stream().map(kind -> kind.apply(any)).toList();
        for (BodyPart part : parts) {
            assertThat(relayed(Body.of(part))).isEqualTo(Body.of(part)).hasSameHashCodeAs(Body.of(part));
        }
        assertThat(relayed(Body.of(parts))).isEqualTo(Body.of(parts));
    }

    @Property(seed = "2")
    void aDescriptionGivesBackTheStreamsThatWerePutInIt(@ForAll Random random) {
        BodyPartGenerator any = new BodyPartGenerator(random);
        Sdp old = any.sdp().withFloor(any.floor());
        SpeechStream speech = any.speech();
        Optional<FloorStream> floor = Optional.of(any.floor());
        for (Sdp sdp : List.of(
                old.withSpeech(speech).withFloor(floor.get()),
                old.answer(old.origin(), speech, floor),
                old.onwardOffer(old.origin(), speech, floor))) {
            Sdp read = part(Sdp.MEDIA_TYPE, sdp.text());
            assertThat(read.speech()).contains(speech);
            assertThat(read.floor()).isEqualTo(floor);
        }
    }

    @Property(seed = "3", tries = 300)
    void aDamagedBodyIsRefusedWithACauseOrCanBeRelayed(@ForAll Random random) {
        BodyPartGenerator any = new BodyPartGenerator(random);
        for (Function<BodyPartGenerator, BodyPart> kind : BodyPartGenerator.KINDS) {
            EncodedBody good = (random.nextInt(4) == 0
                            ? Body.of(kind.apply(any), any.opaque())
                            : Body.of(kind.apply(any)))
                    .write();
            String type = random.nextInt(20) == 0 ? damaged(good.contentType(), random) : good.contentType();
            byte[] content =
                    damaged(new String(good.content(), ISO_8859_1), random).getBytes(ISO_8859_1);
            try {
                Body body = Body.read(type, content)
                        .with(OpaquePart.of("text/x-other", new byte[1]))
                        .with(OpaquePart.of("text/x-more", new byte[1]));
                assertThat(relayed(body)).isEqualTo(body);
                body.part(Sdp.class).ifPresent(sdp -> {
                    sdp.answer(sdp.origin().next(), any.speech(), Optional.of(any.floor()));
                    sdp.withoutFloor().withSpeech(any.speech());
                });
            } catch (MalformedBodyException e) {
                assertThat(e.getMessage()).isNotBlank().doesNotContain("\r", "\n", "Exception");
            }
        }
    }

    private static String damaged(String good, Random random) {
        StringBuilder text = new StringBuilder(good);
        for (int wounds = 1 + random.nextInt(2); wounds > 0 && !text.isEmpty(); wounds--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length(), at + random.nextInt(30));
            String splinter = SPLINTERS.get(random.nextInt(SPLINTERS.size()));
            switch (random.nextInt(6)) {
                case 0 -> text.setCharAt(at, (char) random.nextInt(256));
                case 1 -> text.delete(at, end);
                case 2 -> text.insert(at, text.substring(at, end));
                case 3 -> text.insert(Math.max(0, text.indexOf(">", at)) + random.nextInt(2), splinter);
                case 4 -> text.insert(at, splinter);
                default -> text.setLength(random.nextBoolean() ? at : text.length() - 1);
            }
        }
        return text.toString();
    }
}
