package org.callsign.media.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.Sdp;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.FloorPackets;
import org.callsign.media.packet.QueueInfo;
import org.callsign.media.packet.RejectCause;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.site.Compatibility;

/** A client's media, with its SDP written by hand. */
final class TestMediaClient {
    final String name;
    final int ssrc;
    final List<byte[]> floorLog = new ArrayList<>();
    TestMediaSocket rtp;
    TestMediaSocket rtcp;
    TestMediaSocket floor;
    Participant who;
    InetAddress signalsFrom;
    String protocol = "RTP/AVP";
    int payloadType = 97;
    String codec = "AMR-WB/16000";
    String audioLines = "";
    /** Null for no floor control. */
    String parameters = "mc_queueing;mc_priority=9";

    MediaLeg leg;
    Sdp server;
    private int sequence;

    TestMediaClient(MediaFixture fixture, String name, InetAddress host) {
        this.name = name;
        ssrc = name.hashCode();
        rtp = fixture.socket(host);
        rtcp = fixture.socket(host);
        floor = fixture.socket(host);
        signalsFrom = host;
        who = Participant.user(UserId.of("sip:" + name + "@example.org"), Compatibility.STANDARD)
                .withFloorPriority(9);
    }

    TestMediaClient with(Consumer<TestMediaClient> change) {
        change.accept(this);
        return this;
    }

    RemoteSdp sdp() {
        String host = rtp.address().getAddress().getHostAddress();
        return sdp(host);
    }

    RemoteSdp sdp(String host) {
        String text = "v=0\no=- 1 1 IN IP4 " + host + "\ns=-\nc=IN IP4 " + host + "\nt=0 0\n"
                + "m=audio " + rtp.address().getPort() + " " + protocol + " " + payloadType + "\ni=speech\n"
                + "a=rtpmap:" + payloadType + " " + codec + "\na=rtcp:"
                + rtcp.address().getPort() + "\n" + audioLines
                + (parameters == null
                        ? ""
                        : "\nm=application " + floor.address().getPort() + " udp MCPTT\na=fmtp:MCPTT " + parameters);
        try {
            return RemoteSdp.from(signalsFrom, Sdp.parse(text));
        } catch (MalformedBodyException e) {
            throw new AssertionError(e);
        }
    }

    /** Sends an INVITE, which is not yet answered. */
    TestMediaClient dials(MediaSession session) {
        leg = session.answer(who, sdp()).orElseThrow();
        server = leg.sdp();
        return this;
    }

    TestMediaClient joins(MediaSession session) {
        dials(session).leg.connect();
        return this;
    }

    TestMediaClient isInvitedTo(MediaSession session) {
        leg = session.offer(who).orElseThrow();
        server = leg.sdp();
        assertThat(leg.accept(sdp())).isTrue();
        leg.connect();
        return this;
    }

    void press() {
        press(0);
    }

    void press(int priority) {
        send(FloorMessage.of(FloorMessageType.REQUEST).with(FloorField.PRIORITY, priority));
    }

    void release() {
        send(FloorMessage.of(FloorMessageType.RELEASE));
    }

    void send(FloorMessage message) {
        floor.send(
                FloorPackets.write(message.withSsrc(ssrc)),
                new InetSocketAddress(
                        MediaFixture.LOOPBACK, server.floor().orElseThrow().port()));
    }

    InetSocketAddress serverRtp() {
        return new InetSocketAddress(
                MediaFixture.LOOPBACK, server.speech().orElseThrow().port());
    }

    byte[] packet(String words) {
        byte[] payload = words.getBytes(UTF_8);
        sequence++;
        return ByteBuffer.allocate(12 + payload.length)
                .put((byte) 0x80)
                .put((byte) (payloadType | (sequence == 1 ? 0x80 : 0)))
                .putShort((short) sequence)
                .putInt(sequence * 320)
                .putInt(ssrc)
                .put(payload)
                .array();
    }

    byte[] say(String words) {
        byte[] packet = packet(words);
        rtp.send(packet, serverRtp());
        return packet;
    }

    String hears() {
        return payload(rtp.next().orElseThrow());
    }

    /** In memory only: every payload that has arrived. */
    List<String> heard() {
        return all(rtp).map(TestMediaClient::payload).toList();
    }

    FloorMessage gets(FloorMessageType type) {
        FloorMessage message = parse(floor.next().orElseThrow());
        assertThat(message.type()).as("what %s is told", name).isEqualTo(type);
        return message;
    }

    /** In memory only: every floor message that has arrived, in a few words each. */
    List<String> told() {
        return all(floor).map(this::parse).map(TestMediaClient::describe).toList();
    }

    /** In memory only: forgets what has arrived. */
    static void settle(TestMediaClient... clients) {
        for (TestMediaClient client : clients) {
            client.told();
            client.heard();
        }
    }

    static Stream<byte[]> all(TestMediaSocket testMediaSocket) {
        return Stream.generate(testMediaSocket::next)
                .takeWhile(Optional::isPresent)
                .map(Optional::get);
    }

    private FloorMessage parse(byte[] datagram) {
        floorLog.add(datagram);
        return FloorPackets.read(ByteBuffer.wrap(datagram)).get(0);
    }

    private static String payload(byte[] packet) {
        return new String(packet, 12, packet.length - 12, UTF_8);
    }

    private static String describe(FloorMessage message) {
        return Stream.of(
                        Optional.of(message.type().name()),
                        message.get(FloorField.GRANTED_PARTY)
                                .map(id -> Uri.of(id).user()),
                        message.get(FloorField.FUNCTIONAL_ALIAS)
                                .map(id -> "as " + Uri.of(id).user()),
                        message.get(FloorField.CAUSE).map(RejectCause::code),
                        message.get(FloorField.QUEUE_INFO).map(QueueInfo::position),
                        message.get(FloorField.RESULT),
                        message.get(FloorField.TRACK_INFO).map(track -> "tracked"))
                .flatMap(Optional::stream)
                .map(Object::toString)
                .collect(joining(" "));
    }
}
