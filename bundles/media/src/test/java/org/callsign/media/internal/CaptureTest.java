package org.callsign.media.internal;

import static org.callsign.media.packet.FloorMessageType.ACK;
import static org.callsign.media.packet.FloorMessageType.DENY;
import static org.callsign.media.packet.FloorMessageType.GRANTED;
import static org.callsign.media.packet.FloorMessageType.IDLE;
import static org.callsign.media.packet.FloorMessageType.QUEUE_POSITION_INFO;
import static org.callsign.media.packet.FloorMessageType.REVOKE;
import static org.callsign.media.packet.FloorMessageType.TAKEN;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.MediaSession;
import org.junit.jupiter.api.Test;

/** Plays a call over sockets, and keeps the floor messages that arrived for {@code .ci/checks/tshark.sh} to decode. */
class CaptureTest {
    @Test
    void aCallWithEveryKindOfAnswer() throws Exception {
        try (MediaFixture fixture = MediaFixture.onSockets()) {
            MediaSession session = fixture.open(fixture.engine(), TestCallSettings.patient(CallType.PREARRANGED));
            TestMediaClient ann = fixture.client("ann");
            TestMediaClient ben = fixture.client("ben").with(client -> client.parameters = "");
            TestMediaClient cat = fixture.client("cat");
            ann.who = ann.who.withAlias(AliasId.of("sip:chief@example.org"));
            ann.parameters = "mc_priority=3;mc_implicit_request";
            ann.audioLines = "a=ssrc:1001 cname:ann";
            cat.audioLines = "a=ssrc:1003 cname:cat";
            ann.joins(session).gets(GRANTED);
            ben.joins(session).gets(TAKEN);
            cat.joins(session).gets(TAKEN);
            ben.press();
            ben.gets(DENY);
            cat.press(7);
            cat.gets(QUEUE_POSITION_INFO);
            ann.gets(REVOKE);
            ann.send(FloorMessage.of(FloorMessageType.RELEASE).withAckRequired(true));
            ann.gets(ACK);
            cat.gets(GRANTED);
            ben.gets(TAKEN);
            cat.release();
            ben.gets(IDLE);

            Files.write(
                    Path.of("target", "floor-messages.txt"),
                    Stream.of(ann, ben, cat)
                            .flatMap(client -> client.floorLog.stream())
                            .map(datagram ->
                                    "0000 " + HexFormat.ofDelimiter(" ").formatHex(datagram))
                            .toList());
        }
    }
}
