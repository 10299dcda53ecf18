package org.callsign.media.packet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FloorPacketsTest {
    private static final String HEADER = "22222222 4d435054 ";

    static Stream<Object[]> wireForms() {
        return Stream.of(
                row(
                        "80cc0004",
                        "00020500 0d028000",
                        of(FloorMessageType.REQUEST)
                                .with(FloorField.PRIORITY, 5)
                                .with(FloorField.INDICATOR, 0x8000)),
                row(
                        "91cc0007",
                        "0102001e 0e060a0b 0c0d0000 00020500 0d028400",
                        of(FloorMessageType.GRANTED)
                                .withAckRequired(true)
                                .with(FloorField.DURATION, 30)
                                .with(FloorField.AUDIO_SSRC, 0x0a0b0c0d)
                                .with(FloorField.PRIORITY, 5)
                                .with(FloorField.INDICATOR, 0x8400)),
                row(
                        "8acc0004",
                        "0a020000 0c020100",
                        of(FloorMessageType.GRANTED)
                                .withAckRequired(true)
                                .ack(FloorCodes.SOURCE_PARTICIPANT)
                                .withSsrc(0x22222222)),
                row(
                        "82cc0010",
                        "040d" + hex("sip:ann@x.org") + "00 05020001 08020007 0d021000 0e060a0b0c0d0000 110f"
                                + hex("sip:chief@x.org") + "000000",
                        of(FloorMessageType.TAKEN)
                                .with(FloorField.GRANTED_PARTY, "sip:ann@x.org")
                                .with(FloorField.PERMISSION_TO_REQUEST, 1)
                                .with(FloorField.SEQUENCE_NUMBER, 7)
                                .with(FloorField.INDICATOR, FloorCodes.INDICATOR_EMERGENCY)
                                .with(FloorField.AUDIO_SSRC, 0x0a0b0c0d)
                                .with(FloorField.FUNCTIONAL_ALIAS, "sip:chief@x.org")),
                row(
                        "83cc0005",
                        "02070001" + hex("busy!") + "000000",
                        of(FloorMessageType.DENY).with(FloorField.CAUSE, new RejectCause(1, "busy!"))),
                row(
                        "89cc0007",
                        "03020205 0b0e0105" + hex("chief") + "000000 0000002a",
                        of(FloorMessageType.QUEUE_POSITION_INFO)
                                .with(FloorField.QUEUE_INFO, new QueueInfo(2, 5))
                                .with(FloorField.TRACK_INFO, new TrackInfo(true, "chief", List.of(42)))),
                row(
                        "86cc0004",
                        "02020004 0d028000",
                        of(FloorMessageType.REVOKE)
                                .with(FloorField.CAUSE, RejectCause.of(4))
                                .with(FloorField.INDICATOR, 0x8000)),
                row(
                        "85cc0004",
                        "08020008 0d028000",
                        of(FloorMessageType.IDLE)
                                .with(FloorField.SEQUENCE_NUMBER, 8)
                                .with(FloorField.INDICATOR, 0x8000)),
                row("84cc0002", "", of(FloorMessageType.RELEASE)));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("wireForms")
    void readsAndWritesEachMessage(String socket, FloorMessage message) {
        assertThat(read(socket)).containsExactly(message);
        assertThat(FloorPackets.write(message)).isEqualTo(bytes(socket));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "another name,             80cc0002 22222222 4d435043",
        "an unknown subtype,       8ccc0002 22222222 4d435054",
        "an ack bit out of place,  90cc0002 22222222 4d435054",
        "a receiver report,        80c90001 22222222",
    })
    void passesOverWhatIsNoFloorMessageAndReadsOn(String what, String socket) {
        assertThat(read(socket + "84cc0002" + HEADER)).containsExactly(of(FloorMessageType.RELEASE));
    }

    @Test
    void stopsAtAPacketThatIsCutShort() {
        assertThat(read("84cc0002" + HEADER + "80cc0009" + HEADER)).containsExactly(of(FloorMessageType.RELEASE));
    }

    @Test
    void skipsMalformedFieldsAndKeepsUnknownOnes() {
        String socket = "80cc0007" + HEADER + "c8000201 02000000 63010700 0d018000 00020900";
        FloorMessage message = read(socket).get(0);
        assertThat(message.get(FloorField.INDICATOR)).isEmpty();
        assertThat(message.get(FloorField.PRIORITY)).contains(9);
        assertThat(FloorPackets.write(message)).isEqualTo(bytes(socket));
    }

    @Test
    void readsTheFieldNumbersOfTheFirstEdition() {
        assertThat(read("80cc0004" + HEADER + "66020500 74028000"))
                .isEqualTo(read("80cc0004" + HEADER + "00020500 0d028000"));
    }

    @Test
    void neverCutsAValueToFit() {
        String tooLong = "ü".repeat(128);
        assertThat(of(FloorMessageType.TAKEN).withOptional(FloorField.GRANTED_PARTY, Optional.of(tooLong)))
                .isEqualTo(of(FloorMessageType.TAKEN));
        assertThatThrownBy(() -> of(FloorMessageType.TAKEN).with(FloorField.GRANTED_PARTY, tooLong))
                .hasMessageContaining("too long for field 4");
        assertThatThrownBy(() -> of(FloorMessageType.REQUEST).with(FloorField.PRIORITY, 256))
                .hasMessage("256 is not from 0 to 255");
    }

    record Values(FloorMessageType type, int ssrc, int number, String text, List<Integer> references) {
        TrackInfo track() {
            return new TrackInfo(number % 2 == 0, text, references);
        }

        FloorMessage message() {
            return FloorMessage.of(type)
                    .withSsrc(ssrc)
                    .withAckRequired(type.acknowledgeable() && ssrc < 0)
                    .with(FloorField.USER_ID, text)
                    .with(FloorField.CAUSE, new RejectCause(number, text))
                    .with(FloorField.TRACK_INFO, track())
                    .with(FloorField.QUEUED_USERS, List.of(text, "x"))
                    .with(FloorField.AUDIO_SSRC, ~ssrc)
                    .with(FloorField.PRIORITY, number & 0xff);
        }
    }

    @Provide
    Arbitrary<Values> values() {
        return Combinators.combine(
                        Arbitraries.of(FloorMessageType.class),
                        Arbitraries.integers(),
                        Arbitraries.integers().between(0, 0xffff),
                        Arbitraries.strings().withChars("az:@ü€\0").ofMaxLength(60),
                        Arbitraries.integers().list().ofMinSize(1).ofMaxSize(4))
                .as(Values::new);
    }

    @Property(tries = 300, edgeCases = EdgeCasesMode.NONE)
    void readsWhatItWrote(@ForAll("values") Values values) {
        FloorMessage message = FloorPackets.read(ByteBuffer.wrap(FloorPackets.write(values.message())))
                .get(0);
        assertThat(message).isEqualTo(values.message());
        assertThat(message.get(FloorField.USER_ID)).contains(values.text());
        assertThat(message.get(FloorField.CAUSE)).contains(new RejectCause(values.number(), values.text()));
        assertThat(message.get(FloorField.TRACK_INFO)).contains(values.track());
        assertThat(message.get(FloorField.QUEUED_USERS)).contains(List.of(values.text(), "x"));
        assertThat(message.get(FloorField.AUDIO_SSRC)).contains(~values.ssrc());
        assertThat(message.get(FloorField.PRIORITY)).contains(values.number() & 0xff);
    }

    @Property(tries = 500, edgeCases = EdgeCasesMode.NONE)
    void whateverItReadsFromADamagedPacketCanBeUsedAndRelayed(
            @ForAll("values") Values values, @ForAll @Size(min = 1, max = 6) List<Integer> damage) {
        byte[] packet = FloorPackets.write(values.message());
        damage.forEach(bits -> packet[Math.floorMod(bits >> 8, packet.length)] = bits.byteValue());
        int cut = damage.get(0) % 5 == 0 ? Math.floorMod(damage.get(0), packet.length) : 0;
        for (FloorMessage message : FloorPackets.read(ByteBuffer.wrap(packet, 0, packet.length - cut))) {
            FloorMessage relayed = FloorPackets.read(ByteBuffer.wrap(FloorPackets.write(message)))
                    .get(0);
            assertThat(relayed).isEqualTo(message);
            for (FloorField<?> field : List.of(
                    FloorField.USER_ID,
                    FloorField.CAUSE,
                    FloorField.TRACK_INFO,
                    FloorField.QUEUED_USERS,
                    FloorField.AUDIO_SSRC,
                    FloorField.QUEUE_INFO)) {
                assertThat(relayed.get(field)).isEqualTo(message.get(field));
            }
        }
    }

    private static Object[] row(String start, String fields, FloorMessage message) {
        return new Object[] {start + HEADER + fields, message};
    }

    private static FloorMessage of(FloorMessageType type) {
        return FloorMessage.of(type).withSsrc(0x22222222);
    }

    private static List<FloorMessage> read(String socket) {
        return FloorPackets.read(ByteBuffer.wrap(bytes(socket)));
    }

    private static byte[] bytes(String socket) {
        return HexFormat.of().parseHex(socket.replace(" ", ""));
    }

    private static String hex(String text) {
        return HexFormat.of().formatHex(text.getBytes(UTF_8));
    }
}
