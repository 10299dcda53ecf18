package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.media.packet.FloorMessageType.GRANTED;
import static org.callsign.media.packet.FloorMessageType.IDLE;
import static org.callsign.media.packet.FloorMessageType.TAKEN;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.FloorPackets;
import org.callsign.media.packet.QueueInfo;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.Talker;
import org.callsign.site.Compatibility;
import org.callsign.site.GroupMember;
import org.junit.jupiter.api.Test;

/** A group call through the port, in memory and on a virtual clock. */
class FloorControlTest {
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaEngine media = fixture.engine();
    private final TestMediaClient ann = fixture.client("ann");
    private final TestMediaClient ben = fixture.client("ben");
    private final TestMediaClient cat = fixture.client("cat");
    private MediaSession session;

    private void start(CallSettings settings) {
        session = fixture.open(media, settings);
        ann.dials(session);
        ben.isInvitedTo(session);
        cat.isInvitedTo(session);
        ann.leg.connect();
    }

    private void annTalksIn(CallSettings settings) {
        start(settings);
        ann.press(1);
        TestMediaClient.settle(ann, ben, cat);
    }

    @Test
    void aRequestBetweenALegsLeavingAndItsPortsClosingCountsForNothing() {
        start(TestCallSettings.group());
        TestMediaClient.settle(ann, ben, cat);
        ((MediaSessionHandle) session)
                .post(new MediaCommand.Leave(((MediaSessionHandle) session).number(), ((MediaLegHandle) cat.leg).id()));
        cat.press();
        ann.press();
        assertThat(ann.told()).containsExactly("GRANTED");
    }

    @Test
    void takesNoMoreThanEightMessagesFromADatagram() {
        start(TestCallSettings.group());
        TestMediaClient.settle(ann, ben, cat);
        ByteBuffer datagram = ByteBuffer.allocate(2400);
        while (datagram.hasRemaining()) {
            datagram.put(FloorPackets.write(FloorMessage.of(FloorMessageType.REQUEST)));
            datagram.put(FloorPackets.write(FloorMessage.of(FloorMessageType.RELEASE)));
        }
        ann.floor.send(
                datagram.array(),
                new InetSocketAddress(
                        MediaFixture.LOOPBACK, ann.server.floor().orElseThrow().port()));
        assertThat(ben.told()).hasSize(8).containsOnly("TAKEN ann", "IDLE");
    }

    @Test
    void grantsTheCallersImplicitRequestAndRepeatsItUntilSheIsHeard() {
        ann.parameters += ";mc_implicit_request";
        ann.who = ann.who.withAlias(CHIEF);
        start(TestCallSettings.group());
        FloorMessage grant = ann.gets(GRANTED);
        assertThat(grant.get(FloorField.AUDIO_SSRC).map(Integer::toUnsignedLong))
                .contains(ann.server.floor().orElseThrow().parameters().ssrc().orElseThrow());
        assertThat(grant.get(FloorField.DURATION)).contains(30);
        assertThat(ben.told()).containsExactly("TAKEN ann as chief");
        assertThat(session.talker()).contains(new Talker(ann.who.user(), Optional.of(CHIEF)));

        fixture.pass(1000);
        ann.say("hello");
        fixture.pass(3000);
        assertThat(ann.told()).containsExactly("GRANTED");
    }

    @Test
    void repeatsFloorIdleThenReportsInactivity() {
        start(TestCallSettings.of(CallType.PREARRANGED, "hang-timer: 20s", "c7-floor-idle: 3"));
        fixture.pass(19_999);
        assertThat(Stream.of(ben.gets(IDLE), ben.gets(IDLE), ben.gets(IDLE))
                        .map(idle -> idle.get(FloorField.SEQUENCE_NUMBER).orElseThrow()))
                .containsExactly(1, 2, 3);
        assertThat(ben.told()).isEmpty();
        assertThat(fixture.events).isEmpty();
        fixture.pass(1);
        assertThat(fixture.events).containsExactly(new MediaEvent.Inactive());
    }

    @Test
    void aChatCallIsNeverInactive() {
        start(TestCallSettings.of(CallType.CHAT, "", ""));
        fixture.pass(3_600_000);
        assertThat(fixture.events).isEmpty();
    }

    @Test
    void aFloorAckThatOnlyKeepsANatOpenChangesNothing() {
        annTalksIn(TestCallSettings.group());
        ann.send(FloorMessage.of(FloorMessageType.ACK));
        ben.send(FloorMessage.of(FloorMessageType.ACK));
        ann.say("still mine");

        assertThat(ben.heard()).containsExactly("still mine");
        assertThat(ben.told()).isEmpty();
        assertThat(ann.told()).isEmpty();
    }

    @Test
    void freesTheFloorT1AfterTheLastPacketAndRevokesATalkerWhoResumes() {
        annTalksIn(TestCallSettings.group());
        fixture.pass(3000);
        ann.say("one");
        fixture.pass(3999);
        ann.say("");
        assertThat(ben.told()).as("only the repeat of the first Floor Taken").containsExactly("TAKEN ann");
        assertThat(session.talker().flatMap(Talker::user)).isEqualTo(ann.who.user());
        fixture.pass(1);
        ann.say("trailing");
        assertThat(session.talker()).isEmpty();
        fixture.pass(200);
        assertThat(ann.told()).containsExactly("IDLE");
        ann.say("too late");
        assertThat(session.talker()).isEmpty();
        fixture.pass(1000);
        ann.release();
        fixture.pass(5000);
        assertThat(ann.told()).containsExactly("REVOKE 3", "REVOKE 3", "IDLE");
        assertThat(ben.heard()).containsExactly("one");
        assertThat(session.talker()).isEmpty();
    }

    @Test
    void revokesALongBurstButRelaysItThroughTheGracePeriod() {
        annTalksIn(TestCallSettings.of(CallType.PREARRANGED, "", "time-limit: 3s, c7-floor-idle: 1"));
        ann.say("first");
        fixture.pass(2000);
        ann.press();
        assertThat(ann.gets(GRANTED).get(FloorField.DURATION)).contains(1);
        fixture.pass(1500);
        ann.say("in grace");
        fixture.pass(2500);
        ann.say("after");
        assertThat(ann.told()).containsExactly("REVOKE 2", "REVOKE 2", "REVOKE 2", "IDLE");
        assertThat(ben.heard()).containsExactly("first", "in grace");
    }

    @Test
    void passesTheFloorDownTheQueueAndDropsRequestsThatWaitTooLong() {
        annTalksIn(TestCallSettings.of(CallType.PREARRANGED, "", "max-user-request-time: 2s"));
        ben.press();
        cat.press();
        ann.leg.close();
        fixture.run();
        ben.say("mine");
        fixture.pass(2000);
        assertThat(ben.told()).containsExactly("QUEUE_POSITION_INFO 1", "GRANTED");
        assertThat(cat.told()).containsExactly("QUEUE_POSITION_INFO 2", "TAKEN ben", "DENY 255");
    }

    @Test
    void aRequestCountsNoHigherThanThePriorityThatPolicyLastChose() {
        annTalksIn(TestCallSettings.group());
        ben.leg.floorPriority(1);
        ben.press(200);
        assertThat(ben.gets(FloorMessageType.QUEUE_POSITION_INFO).get(FloorField.QUEUE_INFO))
                .contains(new QueueInfo(1, 1));
        assertThat(ann.told()).isEmpty();
        ben.leg.floorPriority(150);
        ben.press(200);
        assertThat(ben.gets(FloorMessageType.QUEUE_POSITION_INFO).get(FloorField.QUEUE_INFO))
                .contains(new QueueInfo(1, 150));
        assertThat(ann.told()).containsExactly("REVOKE 4");
    }

    @Test
    void acceptsAnEmergencyOnlyFromSignalling() {
        annTalksIn(TestCallSettings.group());
        ben.send(FloorMessage.of(FloorMessageType.REQUEST).with(FloorField.INDICATOR, FloorCodes.INDICATOR_EMERGENCY));
        assertThat(ann.told()).isEmpty();

        cat.parameters = "mc_implicit_request";
        assertThat(cat.leg
                        .upgrade(cat.sdp(), Urgency.EMERGENCY)
                        .orElseThrow()
                        .floor()
                        .orElseThrow()
                        .parameters()
                        .implicitRequest())
                .isTrue();
        assertThat(ann.told()).containsExactly("REVOKE 4");
        ann.release();
        assertThat(cat.gets(GRANTED).get(FloorField.INDICATOR)).contains(FloorCodes.INDICATOR_EMERGENCY);
        ben.press(9);
        assertThat(cat.told()).isEmpty();

        session.urgency(Urgency.NORMAL);
        ben.press(8);
        assertThat(cat.gets(FloorMessageType.REVOKE).get(FloorField.INDICATOR)).contains(FloorCodes.INDICATOR_NORMAL);
    }

    @Test
    void showsOnlyAnActiveAliasAndNothingOfAnAnonymousTalker() {
        cat.who = cat.who.withAlias(CHIEF).withAnonymous(true);
        start(TestCallSettings.group());
        Consumer<TestMediaClient> talkAsChief = client -> {
            client.send(FloorMessage.of(FloorMessageType.REQUEST)
                    .with(FloorField.FUNCTIONAL_ALIAS, CHIEF.toString())
                    .with(FloorField.USER_ID, "sip:eve@example.org"));
            client.release();
        };
        talkAsChief.accept(ann);
        ann.leg.aliases(List.of(CHIEF));
        talkAsChief.accept(ann);
        talkAsChief.accept(cat);
        assertThat(ben.told())
                .containsExactly("IDLE", "TAKEN ann", "IDLE", "TAKEN ann as chief", "IDLE", "TAKEN", "IDLE");
    }

    @Test
    void sendsAnMcopClientNoFieldsOfLaterReleases() {
        ann.who = ann.who.withAlias(CHIEF);
        ann.parameters += ";mc_implicit_request";
        ben.who = Participant.user(ben.who.user().orElseThrow(), Compatibility.MCOP);
        start(TestCallSettings.group());
        FloorMessage taken = ben.gets(TAKEN);
        assertThat(List.of(
                        taken.has(FloorField.GRANTED_PARTY),
                        taken.has(FloorField.FUNCTIONAL_ALIAS),
                        taken.has(FloorField.LOCATION_TYPE)))
                .containsExactly(true, false, false);
        assertThat(cat.gets(TAKEN).get(FloorField.LOCATION_TYPE)).contains(0);
    }

    @Test
    void onlyTheOriginatorOfABroadcastTalks() {
        start(TestCallSettings.of(CallType.BROADCAST, "", ""));
        ben.press(9);
        ann.press();
        assertThat(ben.told()).containsExactly("IDLE", "DENY 5", "TAKEN ann");
        cat.gets(IDLE);
        FloorMessage taken = cat.gets(TAKEN);
        assertThat(taken.get(FloorField.PERMISSION_TO_REQUEST)).contains(0);
        assertThat(taken.get(FloorField.INDICATOR))
                .contains(FloorCodes.INDICATOR_BROADCAST | FloorCodes.INDICATOR_QUEUEING);
    }

    @Test
    void aReceiveOnlyDispatcherCannotTalkButMayCancelTheQueue() {
        cat.who = Participant.member(
                new GroupMember(
                        cat.who.user().orElseThrow(), 9, Optional.of("Dispatcher"), false, true, false, Set.of()),
                Compatibility.STANDARD);
        annTalksIn(TestCallSettings.group());
        FloorMessage cancel =
                FloorMessage.of(FloorMessageType.QUEUED_REQUESTS).with(FloorField.PURPOSE, FloorCodes.PURPOSE_CANCEL);
        cat.press(9);
        ben.press();
        ben.send(cancel);
        cat.send(cancel.withAckRequired(true));
        ann.release();
        assertThat(cat.told()).containsExactly("DENY 5", "ACK", "QUEUED_REQUESTS 0", "IDLE");
        assertThat(ben.told()).containsExactly("QUEUE_POSITION_INFO 1", "QUEUED_REQUESTS 1", "QUEUED_REQUESTS", "IDLE");
    }

    @Test
    void aLateJoinerHearsTheTalkerAndMayPause() {
        annTalksIn(TestCallSettings.group());
        TestMediaClient dan = fixture.client("dan").joins(session);
        ann.say("one");
        dan.send(FloorMessage.of(FloorMessageType.MEDIA_FLOW_CONTROL).with(FloorField.MEDIA_FLOW, 0));
        ann.say("two");
        dan.send(FloorMessage.of(FloorMessageType.MEDIA_FLOW_CONTROL)
                .with(FloorField.MEDIA_FLOW, FloorCodes.FLOW_RESUME));
        ann.say("three");
        assertThat(dan.told()).containsExactly("TAKEN ann");
        assertThat(dan.heard()).containsExactly("one", "three");
    }

    @Test
    void relaysReportsUnderTheSsrcThatEachEndKnows() {
        start(TestCallSettings.group());
        ann.press();
        ann.gets(IDLE);
        int announced = ann.gets(GRANTED).get(FloorField.AUDIO_SSRC).orElseThrow();
        ann.say("hello");
        IntFunction<byte[]> senderReport = ssrc -> ByteBuffer.allocate(36)
                .putInt(0x80c80006)
                .putInt(ssrc)
                .putInt(28, 0x81cb0001)
                .putInt(32, ssrc)
                .array();
        IntFunction<byte[]> receiverReport = about -> ByteBuffer.allocate(32)
                .putInt(0x81c90007)
                .putInt(ben.ssrc)
                .putInt(about)
                .array();
        ann.rtcp.send(
                senderReport.apply(ann.ssrc),
                new InetSocketAddress(MediaFixture.LOOPBACK, ann.serverRtp().getPort() + 1));
        ben.rtcp.send(
                receiverReport.apply(announced),
                new InetSocketAddress(MediaFixture.LOOPBACK, ben.serverRtp().getPort() + 1));
        assertThat(TestMediaClient.all(cat.rtcp)).containsExactly(senderReport.apply(announced));
        assertThat(TestMediaClient.all(ann.rtcp)).containsExactly(receiverReport.apply(ann.ssrc));
    }

    @Test
    void leavesNoPortOrTimerBehind() {
        annTalksIn(TestCallSettings.of(CallType.PREARRANGED, "", "max-user-request-time: 2s"));
        ben.press();
        cat.say("unasked");
        assertThat(media.counters().portsInUse()).isEqualTo(9);
        session.close();
        session.close();
        ann.leg.close();
        fixture.run();
        assertThat(media.counters().portsInUse()).isZero();
        assertThat(fixture.kernel.timerCount()).isZero();
        assertThat(ben.told()).containsExactly("QUEUE_POSITION_INFO 1");
    }
}
