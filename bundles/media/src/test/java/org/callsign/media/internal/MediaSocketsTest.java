package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.media.packet.FloorMessageType.GRANTED;
import static org.callsign.media.packet.FloorMessageType.IDLE;
import static org.callsign.media.packet.FloorMessageType.TAKEN;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.kernel.Faults;
import org.callsign.media.internal.net.IpAddresses;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.MediaCounters;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.NegotiationOutcome.Refusal;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Real sockets and threads. That nothing else arrived is shown by what arrives next. */
class MediaSocketsTest {
    private static final ConditionFactory SOON =
            await().pollInSameThread().pollInterval(Duration.ofMillis(2)).atMost(Duration.ofSeconds(20));

    private final MediaFixture fixture = MediaFixture.onSockets();
    private final MediaEngine media = fixture.engine();
    private final MediaSession session = fixture.open(media, TestCallSettings.patient(CallType.PREARRANGED));
    private final TestMediaClient ann = fixture.client("ann");
    private final TestMediaClient ben = fixture.client("ben");
    private final TestMediaClient cat = fixture.client("cat");

    @AfterEach
    void stop() throws Exception {
        fixture.close();
    }

    /** The release follows the last packet at once, and must not overtake it. */
    private static void takeATurn(TestMediaClient talker, TestMediaClient... listeners) {
        talker.press();
        talker.gets(GRANTED);
        List<String> words =
                IntStream.range(0, 50).mapToObj(i -> talker.name + i).toList();
        words.forEach(talker::say);
        talker.release();
        talker.gets(IDLE);
        for (TestMediaClient listener : listeners) {
            assertThat(listener.gets(TAKEN).get(FloorField.GRANTED_PARTY))
                    .contains("sip:" + talker.name + "@example.org");
            assertThat(Stream.generate(listener::hears).limit(words.size())).containsExactlyElementsOf(words);
            listener.gets(IDLE);
        }
    }

    private static void join(MediaSession call, TestMediaClient... clients) {
        Stream.of(clients).forEach(client -> client.joins(call).gets(IDLE));
    }

    private void awaitDrops(long count) {
        SOON.until(() -> media.counters().packetsDropped() == count);
    }

    @Test
    void eachListenerGetsTheTalkersPayloadsInOrderAndNobodyElses() {
        join(session, ann, ben, cat);
        ann.press();
        ann.gets(GRANTED);
        cat.say("unasked");
        cat.gets(TAKEN);
        cat.gets(FloorMessageType.REVOKE);
        ann.release();
        ben.gets(TAKEN);
        Stream.of(ann, ben, cat).forEach(client -> client.gets(IDLE));

        takeATurn(ann, ben, cat);
        takeATurn(ben, ann, cat);
        takeATurn(cat, ann, ben);
        SOON.until(() -> media.counters().packetsRelayed() == 300);
        awaitDrops(1);
    }

    @Test
    void changesOnlyThePayloadTypeAndTheSsrcOfPlainRtp() {
        ben.payloadType = 120;
        join(session, ann, ben, cat);
        ann.press();
        int announced = ben.gets(TAKEN).get(FloorField.AUDIO_SSRC).orElseThrow();
        byte[] sent = ann.say("marked");
        assertThat(cat.rtp.next())
                .contains(ByteBuffer.wrap(sent).putInt(8, announced).array());
        assertThat(ben.rtp.next())
                .contains(ByteBuffer.wrap(sent).put(1, (byte) (0x80 | 120)).array());
    }

    @Test
    void passesSrtpByteForByteAndAnnouncesTheSsrcThatItHas() {
        ann.protocol = "RTP/SAVP";
        ben.protocol = "RTP/SAVP";
        ben.payloadType = 120;
        join(session, ann, ben);
        ann.press();
        ben.gets(TAKEN);
        byte[] sent = ann.say("ciphertext and tag");
        assertThat(ben.rtp.next()).contains(sent);
        ann.release();
        ann.press();
        ben.gets(IDLE);
        assertThat(ben.gets(TAKEN).get(FloorField.AUDIO_SSRC)).contains(ann.ssrc);
    }

    @Test
    void latchesToTheSignallingAddressAndDropsUnknownSourcesAndMalformedPackets() {
        TestMediaClient behindNat = phoneAt("127.0.0.2").with(client -> client.signalsFrom = MediaFixture.LOOPBACK);
        TestMediaClient unknownSource = phoneAt("127.0.0.3");
        join(session, ann, behindNat);
        unknownSource.server = behindNat.server;
        unknownSource.press();
        unknownSource.say("intruding");
        ann.rtp.send(new byte[] {1, 2, 3}, ann.serverRtp());
        awaitDrops(3);

        behindNat.rtp = ben.rtp;
        behindNat.floor = ben.floor;
        takeATurn(behindNat, ann);
        takeATurn(ann, behindNat);
    }

    @Test
    void bothTalkAtOnceInAPrivateCallWithoutFloorControl() {
        MediaSession call = fixture.open(media, TestCallSettings.patient(CallType.PRIVATE));
        ann.parameters = null;
        ben.parameters = null;
        ann.dials(call);
        ben.isInvitedTo(call);
        assertThat(call.floorControlled()).isFalse();
        assertThat(ben.server.floor()).isEmpty();
        ann.leg.connect();
        byte[] sent = ann.say("hello");
        assertThat(ben.rtp.next()).contains(sent);
        ben.say("hi");
        assertThat(ann.hears()).isEqualTo("hi");
    }

    @Test
    void aClientOfAnotherServerTalksAndListensThroughItsRelay() {
        join(session, ann);
        MediaEngine peer = fixture.engine();
        MediaRelay relay = peer.relay(Compatibility.STANDARD, Urgency.NORMAL).orElseThrow();
        MediaLeg leg = session.answer(
                        ben.who,
                        RemoteSdp.from(
                                MediaFixture.LOOPBACK,
                                relay.offer(Side.CLIENT, ben.sdp()).orElseThrow()))
                .orElseThrow();
        leg.connect();
        ben.server = relay.answer(Side.SERVER, RemoteSdp.from(MediaFixture.LOOPBACK, leg.sdp()))
                .orElseThrow();
        assertThat(ben.serverRtp().getPort())
                .isNotEqualTo(leg.sdp().speech().orElseThrow().port());
        ben.gets(IDLE);
        takeATurn(ben, ann);
        takeATurn(ann, ben);
        relay.close();
        SOON.until(() -> peer.counters().portsInUse() == 0);
    }

    @Test
    void aTalkersGroupLosesNoWordWhenItIsMergedOnAnotherServer() {
        MediaEngine peer = fixture.engine();
        MediaSession centre =
                fixture.open(peer, TestCallSettings.temporary(TestCallSettings.patient(CallType.PREARRANGED)));
        MediaSession south = fixture.open(peer, TestCallSettings.patient(CallType.PREARRANGED));
        join(session, ann, ben);
        join(south, cat);
        ann.press();
        ann.gets(GRANTED);
        ann.say("before");
        assertThat(ben.hears()).isEqualTo("before");

        TestCallSettings.trunk(centre, south).connect();
        TestCallSettings.Trunk north = TestCallSettings.trunk(centre, session);
        north.up().connect();
        SOON.until(() -> fixture.events(MediaEvent.Merged.class).size() == 2);
        ann.say("during");
        north.down()
                .connect(fixture.events(MediaEvent.Merged.class).stream()
                        .flatMap(merged -> merged.talker().stream())
                        .findFirst()
                        .orElseThrow());
        assertThat(ben.hears()).isEqualTo("during");
        centre.ready();
        ann.gets(GRANTED);
        ann.say("after");
        ann.release();
        ann.gets(IDLE);
        for (TestMediaClient listener : List.of(ben, cat)) {
            assertThat(listener.gets(TAKEN).get(FloorField.GRANTED_PARTY)).contains("sip:ann@example.org");
            assertThat(listener.hears()).isEqualTo("after");
            listener.gets(IDLE);
        }
        takeATurn(cat, ann, ben);
    }

    @Test
    void skipsBoundPortsRunsOutClearlyAndKeepsSomeForEmergencies() {
        int first = twelveFreePorts();
        fixture.socket(new InetSocketAddress(MediaFixture.LOOPBACK, first + 1));
        MediaEngine small = fixture.engine(Map.of("ports", first + "-" + (first + 11), "emergency.ports", "3"));
        MediaSession call = fixture.open(small, TestCallSettings.patient(CallType.CHAT));
        join(call, ann);
        assertThat(ann.serverRtp().getPort()).isEqualTo(first + 2);
        assertThat(small.relay(Compatibility.STANDARD, Urgency.NORMAL).refusal())
                .contains(Refusal.NO_PORTS);
        SOON.until(() -> small.counters().portsInUse() == 3);
        join(call, ben);
        assertThat(call.answer(cat.who, cat.sdp()).refusal()).contains(Refusal.NO_PORTS);

        cat.who = cat.who.withUrgency(Urgency.EMERGENCY);
        join(call, cat);
        assertThat(call.offer(ann.who).refusal()).contains(Refusal.NO_PORTS);
        assertThat(small.counters()).isEqualTo(new MediaCounters(9, 12, 0, 0, 3));
        assertThat(fixture.loop.faults().refusals()).containsExactly(new Faults.Count("media", "no_ports", 3));
        assertThat(fixture.loop.faults().current()).singleElement().asString().contains("every one is in use");
        ann.leg.close();
        assertThat(small.counters().portsInUse()).isEqualTo(6);
        assertThat(call.offer(ann.who).refusal()).isEmpty();
    }

    @Test
    void stoppingFreesEveryPortAtOnce() {
        join(session, ann);
        media.close();
        assertThat(session.offer(ben.who).refusal()).contains(Refusal.NO_PORTS);
        assertThat(fixture.socket(ann.serverRtp()).address()).isEqualTo(ann.serverRtp());
    }

    private TestMediaClient phoneAt(String address) {
        try {
            return new TestMediaClient(
                    fixture, "dan", IpAddresses.literal(address).orElseThrow());
        } catch (UncheckedIOException e) {
            return abort("loopback has no " + address);
        }
    }

    /** Below the ports that the system hands out, and those of the other tests' engines. */
    private static int twelveFreePorts() {
        return new Random()
                .ints(200, 1000, 1600)
                .map(n -> n * 12)
                .filter(first -> IntStream.range(first, first + 12).allMatch(MediaSocketsTest::isFree))
                .findFirst()
                .orElseThrow();
    }

    private static boolean isFree(int port) {
        try (DatagramSocket socket = new DatagramSocket(port, MediaFixture.LOOPBACK)) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }
}
