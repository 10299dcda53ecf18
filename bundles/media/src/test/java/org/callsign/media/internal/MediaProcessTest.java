package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.callsign.media.packet.FloorMessageType.GRANTED;
import static org.callsign.media.packet.FloorMessageType.IDLE;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.codec.Sdp;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.process.MediaProcessProxy;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Talker;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What changes because the plane is in another process. {@link MediaSocketsTest} runs on one too. */
class MediaProcessTest {
    private final MediaFixture fixture = MediaFixture.onSockets();
    private final MediaEngine media = fixture.engine();
    private final MediaSession session = fixture.open(media, TestCallSettings.patient(CallType.PREARRANGED));
    private final TestMediaClient ann = fixture.client("ann").joins(session);
    private final TestMediaClient ben = fixture.client("ben");
    private final ProcessHandle process =
            ProcessHandle.current().children().findFirst().orElseThrow();

    @AfterEach
    void stop() throws Exception {
        fixture.close();
    }

    private void signal(String name) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    private void annTakesTheFloor() {
        fixture.client("cat").joins(session);
        ann.gets(IDLE);
        ann.press();
        ann.gets(GRANTED);
    }

    @Test
    void noPacketOvertakesACommand() throws Exception {
        annTakesTheFloor();
        signal("STOP");
        ann.say("before");
        ben.joins(session);
        ann.say("after");
        signal("CONT");
        assertThat(Stream.generate(ben::hears).dropWhile("before"::equals).findFirst())
                .contains("after");
    }

    @Test
    void theLoopLearnsWhoTalks() {
        annTakesTheFloor();
        await().untilAsserted(
                        () -> assertThat(session.talker().flatMap(Talker::user)).isEqualTo(ann.who.user()));
        ann.release();
        await().until(() -> session.talker().isEmpty());
    }

    @Test
    void aLegDoesNotLatchToWhatReachedItsPortLongBefore() {
        annTakesTheFloor();
        TestMediaClient former = fixture.client("former");
        former.rtp.send(
                former.packet("stray"),
                new InetSocketAddress(MediaFixture.LOOPBACK, ann.serverRtp().getPort() + 4));
        fixture.pass(1001);
        ben.joins(session);
        assertThat(ben.serverRtp().getPort()).isEqualTo(ann.serverRtp().getPort() + 4);
        ben.gets(FloorMessageType.TAKEN);
        ann.say("hello");
        assertThat(ben.hears()).isEqualTo("hello");
        ann.say("again");
        assertThat(ben.hears()).isEqualTo("again");
        assertThat(media.counters().packetsDropped()).isZero();
    }

    @Test
    void aProcessThatDiesIsReportedAndCostsNoCallItsPorts() {
        process.destroyForcibly();
        await().until(() -> !fixture.losses.isEmpty());
        for (int leg = 0; leg < 100; leg++) {
            assertThat(session.offer(ben.who).refusal()).isEmpty();
        }
        session.close();
        assertThat(media.counters().portsInUse()).isZero();
        assertThat(fixture.losses).hasSize(1);
    }

    @Test
    void aProcessThatHangsIsEndedAndReportedThoughNobodyAsksItAnything() throws Exception {
        signal("STOP");

        await().until(() -> !process.isAlive() && !fixture.losses.isEmpty());
        assertThat(fixture.losses).containsExactly("it has not answered for 2500 ms");
    }

    /** A loop that waited would go on only once the process had been ended. */
    @Test
    void theLoopGoesOnWhileTheProcessIsStoppedAndItsCommandsRunLater() throws Exception {
        annTakesTheFloor();
        signal("STOP");
        fixture.pass(1001);
        for (int leg = 0; leg < 100; leg++) {
            assertThat(session.offer(ben.who).refusal()).isEmpty();
        }
        // More than the connection's buffer holds.
        ann.leg.aliases(IntStream.range(0, 12_000)
                .mapToObj(i -> AliasId.of("sip:alias" + i + "@example.org"))
                .toList());
        ben.joins(session);
        signal("CONT");

        ben.gets(FloorMessageType.TAKEN);
        ann.say("hello");
        assertThat(ben.hears()).isEqualTo("hello");
        assertThat(fixture.losses).isEmpty();
    }

    /** Has the process find that another program took a port between its being given out and its being bound. */
    private <T> T losingItsPort(Supplier<T> open, Function<T, Sdp> description) throws Exception {
        signal("STOP");
        for (int leg = 0; leg < 70; leg++) {
            session.offer(ben.who);
        }
        T opened = open.get();
        fixture.socket(new InetSocketAddress(
                MediaFixture.LOOPBACK,
                description.apply(opened).speech().orElseThrow().port()));
        signal("CONT");
        media.counters();
        fixture.run();
        return opened;
    }

    @Test
    void aLegThatLosesItsPortMovesAndAsksForANewOffer() throws Exception {
        annTakesTheFloor();
        losingItsPort(() -> ben.joins(session), client -> client.server);

        assertThat(ben.leg.outdated()).isTrue();
        ben.server = ben.leg.reoffer();
        assertThat(ben.leg.outdated()).isFalse();
        ann.release();
        ben.gets(IDLE);
        ben.press();
        ben.gets(GRANTED);
        ben.say("moved");
        assertThat(ann.hears()).isEqualTo("moved");
    }

    @Test
    void aRelayThatLosesAPortMovesAndSaysSo() throws Exception {
        TestMediaClient peer = fixture.client("peer");
        List<Boolean> moved = new ArrayList<>();
        MediaRelay relay = losingItsPort(
                () -> media.relay(Compatibility.STANDARD, Urgency.NORMAL).orElseThrow(), opened -> {
                    peer.server = opened.offer(Side.CLIENT, ben.sdp()).orElseThrow();
                    return opened.answer(Side.SERVER, peer.sdp()).orElseThrow();
                });

        relay.onMoved(() -> Stream.of(Side.values()).map(relay::moved).forEach(moved::add));
        assertThat(moved).containsExactly(true, false);
        ben.server = relay.reoffer(Side.CLIENT);
        media.counters();
        peer.say("to the new port");
        assertThat(ben.hears()).isEqualTo("to the new port");
        ben.say("from it");
        assertThat(peer.hears()).isEqualTo("from it");
    }

    @Test
    void closingEndsTheProcessAndIsNoLoss() {
        media.close();
        assertThat(process.isAlive()).isFalse();
        assertThat(fixture.losses).isEmpty();
    }

    @Test
    void aProcessThatCannotStartSaysSo() {
        assertThatThrownBy(() -> MediaProcessProxy.start(
                        MediaSettings.from(Map.of()), folder -> "nothing.jar", fixture.losses::add))
                .hasMessage("its process ended at once, with status 1");
    }
}
