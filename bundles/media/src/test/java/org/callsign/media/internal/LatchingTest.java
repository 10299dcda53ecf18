package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import org.callsign.api.CallType;
import org.callsign.codec.Sdp;
import org.callsign.media.internal.net.Addresses;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;
import org.callsign.media.packet.MessageType;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.RemoteSdp;
import org.junit.jupiter.api.Test;

/** NAT, in memory, where any address can be had. */
class LatchingTest {
    private static final InetAddress PRIVATE = Addresses.literal("10.0.0.5").orElseThrow();
    private static final InetAddress PUBLIC = Addresses.literal("198.51.100.5").orElseThrow();

    private final Rig rig = Rig.inMemory();
    private final MediaEngine media = rig.engine();
    private final MediaSession session = rig.open(media, Calls.of(CallType.PRIVATE, "", ""));
    private final Phone ann =
            rig.phone("ann").with(phone -> phone.parameters = null).joins(session);
    private final Phone ben = new Phone(rig, "ben", PRIVATE).with(phone -> phone.signalsFrom = PUBLIC);

    @Test
    void followsANewPortOnlyOnceTheOldHasFallenSilent() {
        ben.joins(session);
        Wire first = rig.wire(PUBLIC);
        Wire second = rig.wire(PUBLIC);
        first.send(new byte[0], ben.serverRtp());
        second.send(ben.packet("too soon"), ben.serverRtp());
        ben.leg.answer(ben.sdp());
        ann.say("to the first");
        rig.pass(6000);
        second.send(ben.packet("rebound"), ben.serverRtp());
        ann.say("to the second");
        assertThat(ann.heard()).containsExactly("rebound");
        assertThat(List.of(Phone.all(first).count(), Phone.all(second).count())).containsExactly(1L, 1L);
    }

    @Test
    void thePortInTheSdpWinsAndIsNotDisplacedWhileItIsInUse() {
        ben.joins(session);
        Wire neighbour = rig.wire(PRIVATE);
        neighbour.send(new byte[0], ben.serverRtp());
        ben.say("here");
        rig.pass(4000);
        neighbour.send(ben.packet("no, here"), ben.serverRtp());
        ann.say("hello");
        assertThat(ann.heard()).containsExactly("here");
        assertThat(ben.heard()).containsExactly("hello");
    }

    @Test
    void followsANewPortOnceThePortInTheSdpHasFallenSilentAndGoesBackToIt() {
        ben.joins(session).say("declared");
        rig.pass(6000);
        Wire rebound = rig.wire(PRIVATE);

        rebound.send(ben.packet("rebound"), ben.serverRtp());
        ann.say("to the new port");
        ben.say("back");
        ann.say("to the old port");

        assertThat(ann.heard()).containsExactly("declared", "rebound", "back");
        assertThat(Phone.all(rebound)).hasSize(1);
        assertThat(ben.heard()).containsExactly("to the old port");
    }

    @Test
    void aKeepAliveNeverDisplacesThePortInTheSdp() {
        ben.joins(session).say("declared");
        rig.pass(6000);
        Wire neighbour = rig.wire(PRIVATE);

        neighbour.send(new byte[0], ben.serverRtp());
        neighbour.send(Arrays.copyOf(ben.packet("only its header"), 12), ben.serverRtp());
        ann.say("hello");

        assertThat(ben.heard()).containsExactly("hello");
        assertThat(Phone.all(neighbour)).isEmpty();
    }

    @Test
    void onlyAFloorMessageDisplacesTheFloorPortInTheSdp() {
        Phone cat = rig.phone("cat").joins(rig.open(media, Calls.patient(CallType.PREARRANGED)));
        InetSocketAddress server = new InetSocketAddress(
                Rig.LOOPBACK, cat.server.floor().orElseThrow().port());
        byte[] receiverReport = {(byte) 0x80, (byte) 201, 0, 1, 0, 0, 0, 1};
        byte[] request = FloorPackets.write(FloorMessage.of(MessageType.REQUEST));
        Wire neighbour = rig.wire(Rig.LOOPBACK);
        cat.floor.send(new byte[0], server);
        rig.pass(6000);
        long dropped = media.counters().packetsDropped();

        neighbour.send(new byte[0], server);
        neighbour.send(receiverReport, server);
        assertThat(media.counters().packetsDropped()).isEqualTo(dropped + 2);

        neighbour.send(request, server);
        assertThat(Phone.all(neighbour)).isNotEmpty();
    }

    @Test
    void waitsForPacketsFromAClientThatGaveAName() {
        MediaLeg leg = session.answer(ben.who, ben.sdp("phone.invalid")).orElseThrow();
        leg.connect();
        ben.server = leg.sdp();
        ben.rtp = rig.wire(PUBLIC);
        ann.say("lost");
        ben.say("here");
        ann.say("found");
        assertThat(ben.heard()).containsExactly("found");
        assertThat(media.counters().packetsDropped()).isEqualTo(1);
    }

    @Test
    void aLegThatNamesOneOfOurOwnPortsStartsNoLoop() {
        Phone echo = rig.phone("echo").joins(session);
        for (Phone phone : List.of(ann, echo)) {
            Sdp sdp = echo.sdp().sdp();
            phone.leg.answer(RemoteSdp.from(
                    PUBLIC,
                    sdp.withSpeech(sdp.speech()
                            .orElseThrow()
                            .at("127.0.0.1", phone.serverRtp().getPort()))));
        }
        rig.wire(PUBLIC).send(ann.packet("round and round"), ann.serverRtp());
        assertThat(media.counters().packetsRelayed()).isEqualTo(1);
        assertThat(media.counters().packetsDropped()).isEqualTo(1);
    }
}
