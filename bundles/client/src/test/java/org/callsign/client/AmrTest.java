package org.callsign.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmrTest {
    private static final HexFormat HEX = HexFormat.of();

    /** A comfort noise frame: type 9, 40 bits. */
    private static final AmrFrame SID = new AmrFrame(9, true, HEX.parseHex("ff00ff00ff"));

    @ParameterizedTest
    @CsvSource({"BANDWIDTH_EFFICIENT, f4ffc03fc03fc0", "OCTET_ALIGNED, f04cff00ff00ff"})
    void packsAFrameAsTheRfcLaysItOut(AmrPacking packing, String payload) {
        assertThat(HEX.formatHex(packing.pack(SID))).isEqualTo(payload);
    }

    @ParameterizedTest
    @CsvSource({"BANDWIDTH_EFFICIENT, ffd3ff00ff00ff", "OCTET_ALIGNED, f0fc4cff00ff00ff"})
    void unpacksSeveralFramesFromOnePayload(AmrPacking packing, String payload) {
        assertThat(packing.unpack(HEX.parseHex(payload))).containsExactly(new AmrFrame(15, true, new byte[0]), SID);
    }

    @ParameterizedTest
    @CsvSource({"0,18", "1,24", "2,33", "3,37", "4,41", "5,47", "6,51", "7,59", "8,61", "9,6", "14,1", "15,1"})
    void everyFrameTypeSurvivesAFileAndBothPackings(int type, int storedSize) {
        byte[] speech = new byte[60];
        new Random(type).nextBytes(speech);
        AmrFrame frame = new AmrFrame(type, type != 3, speech);

        assertThat(frame.stored()).hasSize(storedSize);
        assertThat(AmrFrame.readFile(file(frame + "" + SID))).containsExactly(frame, SID);
        for (AmrPacking packing : AmrPacking.values()) {
            assertThat(packing.unpack(packing.pack(frame))).containsExactly(frame);
        }
    }

    @Test
    void saysWhatIsWrongWithAFileOrAPayload() {
        assertThatThrownBy(() -> AmrFrame.readFile("#!AMR\n".getBytes(UTF_8)))
                .hasMessageContaining("not an AMR-WB file");
        assertThatThrownBy(() -> AmrFrame.readFile(file("4cff00"))).hasMessageContaining("cut short");
        assertThatThrownBy(() -> AmrFrame.readFile(file("54"))).hasMessageContaining("no frame type 10");
        assertThatThrownBy(() -> AmrPacking.OCTET_ALIGNED.unpack(HEX.parseHex("f04cff")))
                .hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @CsvSource({
        "8061000100000002000000030a0b, 0a0b",
        "b16100010000000200000003 11111111 bede0001 22222222 0a0b 0002, 0a0b",
        "806100010000000200000003, ''",
        "906100010000000200000003be, ''",
        "0061000100000002000000030a0b, ''"
    })
    void findsThePayloadOfAnRtpPacket(String datagram, String payload) {
        assertThat(RtpPacket.read(HEX.parseHex(datagram.replace(" ", "")))
                        .map(packet -> HEX.formatHex(packet.payload()))
                        .orElse(""))
                .isEqualTo(payload);
    }

    private static byte[] file(String frames) {
        return HEX.parseHex(HEX.formatHex(AmrFrame.fileHeader()) + frames);
    }
}
