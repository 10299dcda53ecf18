package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import org.callsign.api.CallType;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.MediaSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Listeners get one sequence under one SSRC. */
class RtpSequenceTest {
    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaSession session = fixture.open(fixture.engine(), TestCallSettings.patient(CallType.PREARRANGED));
    private final TestMediaClient ann = fixture.client("ann").joins(session);
    private final TestMediaClient ben = fixture.client("ben").joins(session);
    private int announced;

    @BeforeEach
    void annTakesTheFloor() {
        ben.gets(FloorMessageType.IDLE);
        ann.press();
        announced = ben.gets(FloorMessageType.TAKEN).get(FloorField.AUDIO_SSRC).orElseThrow();
    }

    /** The sequence number and timestamp that the listener gets, and whether the packet is marked. */
    private String relayed(int ssrc, int sequence, int timestamp) {
        ann.rtp.send(
                ByteBuffer.wrap(ann.packet("speech"))
                        .put(1, (byte) 97)
                        .putShort(2, (short) sequence)
                        .putInt(4, timestamp)
                        .putInt(8, ssrc)
                        .array(),
                ann.serverRtp());
        ByteBuffer heard = ByteBuffer.wrap(ben.rtp.next().orElseThrow());
        assertThat(heard.getInt(8)).isEqualTo(announced);
        return Short.toUnsignedInt(heard.getShort(2)) + " " + heard.getInt(4) + (heard.get(1) < 0 ? " marked" : "");
    }

    private static ByteBuffer report(TestMediaClient from, ByteBuffer packet, TestMediaClient to) {
        from.rtcp.send(
                packet.array(),
                new InetSocketAddress(MediaFixture.LOOPBACK, from.serverRtp().getPort() + 1));
        return ByteBuffer.wrap(to.rtcp.next().orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({"2, 10", "2, 5001", "1, 10", "1, 4990", "1, 30000"})
    void aNewSourceOrNewNumbersContinueTheSequence(int ssrc, int sequence) {
        assertThat(relayed(1, 5000, 900_000)).isEqualTo("5000 900000");
        fixture.pass(1000);

        assertThat(relayed(ssrc, sequence, 320)).isEqualTo("5001 916000 marked");
        assertThat(relayed(ssrc, sequence + 1, 640)).isEqualTo("5002 916320");
    }

    @Test
    void lossReorderingAndWrappingPassAsTheyAre() {
        assertThat(List.of(relayed(1, 65_534, 0), relayed(1, 1, 960), relayed(1, 65_535, 320), relayed(1, 2, 1280)))
                .containsExactly("65534 0", "1 960", "65535 320", "2 1280");
    }

    @Test
    void reportsFollowTheNewNumbersInBothDirections() {
        relayed(1, 5000, 900_000);
        assertThat(relayed(2, 10, 320)).isEqualTo("5001 900320 marked");

        ByteBuffer sender = report(
                ann, ByteBuffer.allocate(28).putInt(0, 0x80c80006).putInt(4, 2).putInt(16, 320), ben);
        ByteBuffer receiver = report(
                ben,
                ByteBuffer.allocate(32)
                        .putInt(0, 0x81c90007)
                        .putInt(8, announced)
                        .putInt(16, 5001),
                ann);

        assertThat(List.of(sender.getInt(4), sender.getInt(16))).containsExactly(announced, 900_320);
        assertThat(List.of(receiver.getInt(8), receiver.getInt(16))).containsExactly(2, 10);
    }
}
