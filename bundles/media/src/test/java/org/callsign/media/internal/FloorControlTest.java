package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.media.packet.MessageType.GRANTED;
import static org.callsign.media.packet.MessageType.IDLE;
import static org.callsign.media.packet.MessageType.TAKEN;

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
import org.callsign.media.internal.plane.Order;
import org.callsign.media.packet.Codes;
import org.callsign.media.packet.Field;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;
import org.callsign.media.packet.MessageType;
import org.callsign.media.packet.QueueInfo;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.Talker;
import org.callsign.site.Compatibility;
import org.callsign.site.Member;
import org.junit.jupiter.api.Test;

/** A group call through the port, in memory and on a virtual clock. */
class FloorControlTest {
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    private final Rig rig = Rig.inMemory();
    private final MediaEngine media = rig.engine();
    private final Phone ann = rig.phone("ann");
    private final Phone ben = rig.phone("ben");
    private final Phone cat = rig.phone("cat");
    private MediaSession session;

    private void start(CallSettings settings) {
        session = rig.open(media, settings);
        ann.dials(session);
        ben.isInvitedTo(session);
        cat.isInvitedTo(session);
        ann.leg.connect();
    }

    private void annTalksIn(CallSettings settings) {
        start(settings);
        ann.press(1);
        Phone.settle(ann, ben, cat);
    }

    @Test
    void aRequestBetweenALegsLeavingAndItsPortsClosingCountsForNothing() {
        start(Calls.group());
        Phone.settle(ann, ben, cat);
        ((Session) session).post(new Order.Leave(((Session) session).number(), ((Leg) cat.leg).id()));
        cat.press();
        ann.press();
        assertThat(ann.told()).containsExactly("GRANTED");
    }

    @Test
    void takesNoMoreThanEightMessagesFromADatagram() {
        start(Calls.group());
        Phone.settle(ann, ben, cat);
        ByteBuffer datagram = ByteBuffer.allocate(2400);
        while (datagram.hasRemaining()) {
            datagram.put(FloorPackets.write(FloorMessage.of(MessageType.REQUEST)));
            datagram.put(FloorPackets.write(FloorMessage.of(MessageType.RELEASE)));
        }
        ann.floor.send(
                datagram.array(),
                new InetSocketAddress(
                        Rig.LOOPBACK, ann.server.floor().orElseThrow().port()));
        assertThat(ben.told()).hasSize(8).containsOnly("TAKEN ann", "IDLE");
    }

    @Test
    void grantsTheCallersImplicitRequestAndRepeatsItUntilSheIsHeard() {
        ann.parameters += ";mc_implicit_request";
        ann.who = ann.who.withAlias(CHIEF);
        start(Calls.group());
        FloorMessage grant = ann.gets(GRANTED);
        assertThat(grant.get(Field.AUDIO_SSRC).map(Integer::toUnsignedLong))
                .contains(ann.server.floor().orElseThrow().parameters().ssrc().orElseThrow());
        assertThat(grant.get(Field.DURATION)).contains(30);
        assertThat(ben.told()).containsExactly("TAKEN ann as chief");
        assertThat(session.talker()).contains(new Talker(ann.who.user(), Optional.of(CHIEF)));

        rig.pass(1000);
        ann.say("hello");
        rig.pass(3000);
        assertThat(ann.told()).containsExactly("GRANTED");
    }

    @Test
    void repeatsFloorIdleThenReportsInactivity() {
        start(Calls.of(CallType.PREARRANGED, "hang-timer: 20s", "c7-floor-idle: 3"));
        rig.pass(19_999);
        assertThat(Stream.of(ben.gets(IDLE), ben.gets(IDLE), ben.gets(IDLE))
                        .map(idle -> idle.get(Field.SEQUENCE_NUMBER).orElseThrow()))
                .containsExactly(1, 2, 3);
        assertThat(ben.told()).isEmpty();
        assertThat(rig.events).isEmpty();
        rig.pass(1);
        assertThat(rig.events).containsExactly(new MediaEvent.Inactive());
    }

    @Test
    void aChatCallIsNeverInactive() {
        start(Calls.of(CallType.CHAT, "", ""));
        rig.pass(3_600_000);
        assertThat(rig.events).isEmpty();
    }

    @Test
    void aFloorAckThatOnlyKeepsANatOpenChangesNothing() {
        annTalksIn(Calls.group());
        ann.send(FloorMessage.of(MessageType.ACK));
        ben.send(FloorMessage.of(MessageType.ACK));
        ann.say("still mine");

        assertThat(ben.heard()).containsExactly("still mine");
        assertThat(ben.told()).isEmpty();
        assertThat(ann.told()).isEmpty();
    }

    @Test
    void freesTheFloorT1AfterTheLastPacketAndRevokesATalkerWhoResumes() {
        annTalksIn(Calls.group());
        rig.pass(3000);
        ann.say("one");
        rig.pass(3999);
        ann.say("");
        assertThat(ben.told()).as("only the repeat of the first Floor Taken").containsExactly("TAKEN ann");
        assertThat(session.talker().flatMap(Talker::user)).isEqualTo(ann.who.user());
        rig.pass(1);
        ann.say("trailing");
        assertThat(session.talker()).isEmpty();
        rig.pass(200);
        assertThat(ann.told()).containsExactly("IDLE");
        ann.say("too late");
        assertThat(session.talker()).isEmpty();
        rig.pass(1000);
        ann.release();
        rig.pass(5000);
        assertThat(ann.told()).containsExactly("REVOKE 3", "REVOKE 3", "IDLE");
        assertThat(ben.heard()).containsExactly("one");
        assertThat(session.talker()).isEmpty();
    }

    @Test
    void revokesALongBurstButRelaysItThroughTheGracePeriod() {
        annTalksIn(Calls.of(CallType.PREARRANGED, "", "time-limit: 3s, c7-floor-idle: 1"));
        ann.say("first");
        rig.pass(2000);
        ann.press();
        assertThat(ann.gets(GRANTED).get(Field.DURATION)).contains(1);
        rig.pass(1500);
        ann.say("in grace");
        rig.pass(2500);
        ann.say("after");
        assertThat(ann.told()).containsExactly("REVOKE 2", "REVOKE 2", "REVOKE 2", "IDLE");
        assertThat(ben.heard()).containsExactly("first", "in grace");
    }

    @Test
    void passesTheFloorDownTheQueueAndDropsRequestsThatWaitTooLong() {
        annTalksIn(Calls.of(CallType.PREARRANGED, "", "max-user-request-time: 2s"));
        ben.press();
        cat.press();
        ann.leg.close();
        rig.run();
        ben.say("mine");
        rig.pass(2000);
        assertThat(ben.told()).containsExactly("QUEUE_POSITION_INFO 1", "GRANTED");
        assertThat(cat.told()).containsExactly("QUEUE_POSITION_INFO 2", "TAKEN ben", "DENY 255");
    }

    @Test
    void aRequestCountsNoHigherThanThePriorityThatPolicyLastChose() {
        annTalksIn(Calls.group());
        ben.leg.floorPriority(1);
        ben.press(200);
        assertThat(ben.gets(MessageType.QUEUE_POSITION_INFO).get(Field.QUEUE_INFO))
                .contains(new QueueInfo(1, 1));
        assertThat(ann.told()).isEmpty();
        ben.leg.floorPriority(150);
        ben.press(200);
        assertThat(ben.gets(MessageType.QUEUE_POSITION_INFO).get(Field.QUEUE_INFO))
                .contains(new QueueInfo(1, 150));
        assertThat(ann.told()).containsExactly("REVOKE 4");
    }

    @Test
    void believesAnEmergencyOnlyFromSignalling() {
        annTalksIn(Calls.group());
        ben.send(FloorMessage.of(MessageType.REQUEST).with(Field.INDICATOR, Codes.INDICATOR_EMERGENCY));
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
        assertThat(cat.gets(GRANTED).get(Field.INDICATOR)).contains(Codes.INDICATOR_EMERGENCY);
        ben.press(9);
        assertThat(cat.told()).isEmpty();

        session.urgency(Urgency.NORMAL);
        ben.press(8);
        assertThat(cat.gets(MessageType.REVOKE).get(Field.INDICATOR)).contains(Codes.INDICATOR_NORMAL);
    }

    @Test
    void showsOnlyAnActiveAliasAndNothingOfAnAnonymousTalker() {
        cat.who = cat.who.withAlias(CHIEF).withAnonymous(true);
        start(Calls.group());
        Consumer<Phone> talkAsChief = phone -> {
            phone.send(FloorMessage.of(MessageType.REQUEST)
                    .with(Field.FUNCTIONAL_ALIAS, CHIEF.toString())
                    .with(Field.USER_ID, "sip:eve@example.org"));
            phone.release();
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
        start(Calls.group());
        FloorMessage taken = ben.gets(TAKEN);
        assertThat(List.of(
                        taken.has(Field.GRANTED_PARTY),
                        taken.has(Field.FUNCTIONAL_ALIAS),
                        taken.has(Field.LOCATION_TYPE)))
                .containsExactly(true, false, false);
        assertThat(cat.gets(TAKEN).get(Field.LOCATION_TYPE)).contains(0);
    }

    @Test
    void onlyTheOriginatorOfABroadcastTalks() {
        start(Calls.of(CallType.BROADCAST, "", ""));
        ben.press(9);
        ann.press();
        assertThat(ben.told()).containsExactly("IDLE", "DENY 5", "TAKEN ann");
        cat.gets(IDLE);
        FloorMessage taken = cat.gets(TAKEN);
        assertThat(taken.get(Field.PERMISSION_TO_REQUEST)).contains(0);
        assertThat(taken.get(Field.INDICATOR)).contains(Codes.INDICATOR_BROADCAST | Codes.INDICATOR_QUEUEING);
    }

    @Test
    void aReceiveOnlyDispatcherCannotTalkButMayCancelTheQueue() {
        cat.who = Participant.member(
                new Member(cat.who.user().orElseThrow(), 9, Optional.of("Dispatcher"), false, true, false, Set.of()),
                Compatibility.STANDARD);
        annTalksIn(Calls.group());
        FloorMessage cancel = FloorMessage.of(MessageType.QUEUED_REQUESTS).with(Field.PURPOSE, Codes.PURPOSE_CANCEL);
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
        annTalksIn(Calls.group());
        Phone dan = rig.phone("dan").joins(session);
        ann.say("one");
        dan.send(FloorMessage.of(MessageType.MEDIA_FLOW_CONTROL).with(Field.MEDIA_FLOW, 0));
        ann.say("two");
        dan.send(FloorMessage.of(MessageType.MEDIA_FLOW_CONTROL).with(Field.MEDIA_FLOW, Codes.FLOW_RESUME));
        ann.say("three");
        assertThat(dan.told()).containsExactly("TAKEN ann");
        assertThat(dan.heard()).containsExactly("one", "three");
    }

    @Test
    void relaysReportsUnderTheSsrcThatEachEndKnows() {
        start(Calls.group());
        ann.press();
        ann.gets(IDLE);
        int announced = ann.gets(GRANTED).get(Field.AUDIO_SSRC).orElseThrow();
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
                new InetSocketAddress(Rig.LOOPBACK, ann.serverRtp().getPort() + 1));
        ben.rtcp.send(
                receiverReport.apply(announced),
                new InetSocketAddress(Rig.LOOPBACK, ben.serverRtp().getPort() + 1));
        assertThat(Phone.all(cat.rtcp)).containsExactly(senderReport.apply(announced));
        assertThat(Phone.all(ann.rtcp)).containsExactly(receiverReport.apply(ann.ssrc));
    }

    @Test
    void leavesNoPortOrTimerBehind() {
        annTalksIn(Calls.of(CallType.PREARRANGED, "", "max-user-request-time: 2s"));
        ben.press();
        cat.say("unasked");
        assertThat(media.counters().portsInUse()).isEqualTo(9);
        session.close();
        session.close();
        ann.leg.close();
        rig.run();
        assertThat(media.counters().portsInUse()).isZero();
        assertThat(rig.kernel.timerCount()).isZero();
        assertThat(ben.told()).containsExactly("QUEUE_POSITION_INFO 1");
    }
}
