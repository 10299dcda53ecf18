package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import org.callsign.api.CallType;
import org.callsign.codec.Sdp;
import org.callsign.media.internal.net.IpAddresses;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.FloorPackets;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.RemoteSdp;
import org.junit.jupiter.api.Test;

/** NAT, in memory, where any address can be had. */
class LatchingTest {
    private static final InetAddress PRIVATE = IpAddresses.literal("10.0.0.5").orElseThrow();
    private static final InetAddress PUBLIC =
            IpAddresses.literal("198.51.100.5").orElseThrow();

    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaEngine media = fixture.engine();
    private final MediaSession session = fixture.open(media, TestCallSettings.of(CallType.PRIVATE, "", ""));
    private final TestMediaClient ann =
            fixture.client("ann").with(client -> client.parameters = null).joins(session);
    private final TestMediaClient ben =
            new TestMediaClient(fixture, "ben", PRIVATE).with(client -> client.signalsFrom = PUBLIC);

    @Test
    void followsANewPortOnlyOnceTheOldHasFallenSilent() {
        ben.joins(session);
        TestMediaSocket first = fixture.socket(PUBLIC);
        TestMediaSocket second = fixture.socket(PUBLIC);
        first.send(new byte[0], ben.serverRtp());
        second.send(ben.packet("too soon"), ben.serverRtp());
        ben.leg.answer(ben.sdp());
        ann.say("to the first");
        fixture.pass(6000);
        second.send(ben.packet("rebound"), ben.serverRtp());
        ann.say("to the second");
        assertThat(ann.heard()).containsExactly("rebound");
        assertThat(List.of(
                        TestMediaClient.all(first).count(),
                        TestMediaClient.all(second).count()))
                .containsExactly(1L, 1L);
    }

    @Test
    void thePortInTheSdpWinsAndIsNotDisplacedWhileItIsInUse() {
        ben.joins(session);
        TestMediaSocket neighbour = fixture.socket(PRIVATE);
        neighbour.send(new byte[0], ben.serverRtp());
        ben.say("here");
        fixture.pass(4000);
        neighbour.send(ben.packet("no, here"), ben.serverRtp());
        ann.say("hello");
        assertThat(ann.heard()).containsExactly("here");
        assertThat(ben.heard()).containsExactly("hello");
    }

    @Test
    void followsANewPortOnceThePortInTheSdpHasFallenSilentAndGoesBackToIt() {
        ben.joins(session).say("declared");
        fixture.pass(6000);
        TestMediaSocket rebound = fixture.socket(PRIVATE);

        rebound.send(ben.packet("rebound"), ben.serverRtp());
        ann.say("to the new port");
        ben.say("back");
        ann.say("to the old port");

        assertThat(ann.heard()).containsExactly("declared", "rebound", "back");
        assertThat(TestMediaClient.all(rebound)).hasSize(1);
        assertThat(ben.heard()).containsExactly("to the old port");
    }

    @Test
    void aKeepAliveNeverDisplacesThePortInTheSdp() {
        ben.joins(session).say("declared");
        fixture.pass(6000);
        TestMediaSocket neighbour = fixture.socket(PRIVATE);

        neighbour.send(new byte[0], ben.serverRtp());
        neighbour.send(Arrays.copyOf(ben.packet("only its header"), 12), ben.serverRtp());
        ann.say("hello");

        assertThat(ben.heard()).containsExactly("hello");
        assertThat(TestMediaClient.all(neighbour)).isEmpty();
    }

    @Test
    void onlyAFloorMessageDisplacesTheFloorPortInTheSdp() {
        TestMediaClient cat =
                fixture.client("cat").joins(fixture.open(media, TestCallSettings.patient(CallType.PREARRANGED)));
        InetSocketAddress server = new InetSocketAddress(
                MediaFixture.LOOPBACK, cat.server.floor().orElseThrow().port());
        byte[] receiverReport = {(byte) 0x80, (byte) 201, 0, 1, 0, 0, 0, 1};
        byte[] request = FloorPackets.write(FloorMessage.of(FloorMessageType.REQUEST));
        TestMediaSocket neighbour = fixture.socket(MediaFixture.LOOPBACK);
        cat.floor.send(new byte[0], server);
        fixture.pass(6000);
        long dropped = media.counters().packetsDropped();

        neighbour.send(new byte[0], server);
        neighbour.send(receiverReport, server);
        assertThat(media.counters().packetsDropped()).isEqualTo(dropped + 2);

        neighbour.send(request, server);
        assertThat(TestMediaClient.all(neighbour)).isNotEmpty();
    }

    @Test
    void waitsForPacketsFromAClientThatGaveAName() {
        MediaLeg leg = session.answer(ben.who, ben.sdp("phone.invalid")).orElseThrow();
        leg.connect();
        ben.server = leg.sdp();
        ben.rtp = fixture.socket(PUBLIC);
        ann.say("lost");
        ben.say("here");
        ann.say("found");
        assertThat(ben.heard()).containsExactly("found");
        assertThat(media.counters().packetsDropped()).isEqualTo(1);
    }

    @Test
    void aLegThatNamesOneOfOurOwnPortsStartsNoLoop() {
        TestMediaClient echo = fixture.client("echo").joins(session);
        for (TestMediaClient client : List.of(ann, echo)) {
            Sdp sdp = echo.sdp().sdp();
            client.leg.answer(RemoteSdp.from(
                    PUBLIC,
                    sdp.withSpeech(sdp.speech()
                            .orElseThrow()
                            .at("127.0.0.1", client.serverRtp().getPort()))));
        }
        fixture.socket(PUBLIC).send(ann.packet("round and round"), ann.serverRtp());
        assertThat(media.counters().packetsRelayed()).isEqualTo(1);
        assertThat(media.counters().packetsDropped()).isEqualTo(1);
    }
}
