package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.callsign.media.packet.MessageType.GRANTED;
import static org.callsign.media.packet.MessageType.IDLE;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.stream.Stream;
import org.callsign.api.CallType;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.process.PlaneProcess;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Talker;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What changes because the plane is in another process. {@link SocketsTest} runs on one too. */
class ProcessTest {
    private final Rig rig = Rig.onSockets();
    private final MediaEngine media = rig.engine();
    private final MediaSession session = rig.open(media, Calls.patient(CallType.PREARRANGED));
    private final Phone ann = rig.phone("ann").joins(session);
    private final Phone ben = rig.phone("ben");
    private final ProcessHandle process =
            ProcessHandle.current().children().findFirst().orElseThrow();

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    private void signal(String name) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    private void annTakesTheFloor() {
        rig.phone("cat").joins(session);
        ann.gets(IDLE);
        ann.press();
        ann.gets(GRANTED);
    }

    @Test
    void noPacketOvertakesAnOrder() throws Exception {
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
        Phone former = rig.phone("former");
        former.rtp.send(
                former.packet("stray"),
                new InetSocketAddress(Rig.LOOPBACK, ann.serverRtp().getPort() + 4));
        rig.pass(1001);
        ben.joins(session);
        assertThat(ben.serverRtp().getPort()).isEqualTo(ann.serverRtp().getPort() + 4);
        ann.say("hello");
        assertThat(ben.hears()).isEqualTo("hello");
        ann.say("again");
        assertThat(ben.hears()).isEqualTo("again");
        assertThat(media.counters().packetsDropped()).isZero();
    }

    @Test
    void aProcessThatDiesIsReportedAndCostsNoCallItsPorts() {
        process.destroyForcibly();
        await().until(() -> !rig.losses.isEmpty());
        for (int leg = 0; leg < 100; leg++) {
            assertThat(session.offer(ben.who).refusal()).isEmpty();
        }
        session.close();
        assertThat(media.counters().portsInUse()).isZero();
        assertThat(rig.losses).hasSize(1);
    }

    @Test
    void aProcessThatHangsIsEndedAndReported() throws Exception {
        signal("STOP");
        assertThat(media.counters().portsInUse()).isEqualTo(3);
        await().until(() -> !process.isAlive() && !rig.losses.isEmpty());
        assertThat(rig.losses).containsExactly("it has not answered for 5 s");
    }

    @Test
    void closingEndsTheProcessAndIsNoLoss() {
        media.close();
        assertThat(process.isAlive()).isFalse();
        assertThat(rig.losses).isEmpty();
    }

    @Test
    void aProcessThatCannotStartSaysSo() {
        assertThatThrownBy(() ->
                        PlaneProcess.start(MediaSettings.from(Map.of()), folder -> "nothing.jar", rig.losses::add))
                .hasMessage("its process ended at once, with status 1");
    }
}
