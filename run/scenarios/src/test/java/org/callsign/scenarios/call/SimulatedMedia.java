package org.callsign.scenarios.call;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.codec.Sdp;
import org.callsign.codec.SpeechStream;
import org.callsign.media.internal.net.MediaSocket;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.FloorPackets;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.SipMessage;

/** Floor control and RTP between the radios of one server, on the ports that each was last told. */
final class SimulatedMedia {
    private SimulatedMedia() {}

    /** The server's latest description in this dialog. */
    static Sdp described(ScriptedCallDialog callDialog) {
        SipMessage first = callDialog.dialled == null ? callDialog.invite() : callDialog.response();
        return (callDialog.got("INVITE").isEmpty() ? first : callDialog.last("INVITE"))
                .part(Sdp.class)
                .orElseThrow();
    }

    /** Whether one radio, on asking for the floor, is heard by another. Each is in the last of its calls. */
    static boolean carries(Scenario s, SimulatedServer server, ScriptedCallClient talker, ScriptedCallClient listener) {
        Sdp theirs = described(talker.dialogs.get(talker.dialogs.size() - 1));
        InetSocketAddress floorPort = floorPort(theirs);
        InetSocketAddress speechPort = new InetSocketAddress(
                floorPort.getAddress(), theirs.speech().orElseThrow().port());
        MediaSocket floor = bind(server, talker, talker.floorPort());
        MediaSocket mouth = bind(server, talker, talker.floorPort() - 2);
        MediaSocket ear = bind(server, listener, listener.floorPort() - 2);
        List<Long> heard = new ArrayList<>();
        ear.listen(server.mediaNetwork, (packet, source) -> heard.add(packet.getLong(12)));
        long words = s.world.random.nextLong();
        ByteBuffer rtp = ByteBuffer.allocate(20)
                .put(0, (byte) 0x80)
                .put(1, (byte) SpeechStream.Format.AMR_WB.payloadType())
                .putLong(12, words);

        floor.send(packet(FloorMessageType.REQUEST), floorPort);
        s.settle();
        mouth.send(rtp, speechPort);
        s.settle();
        floor.send(packet(FloorMessageType.RELEASE), floorPort);
        s.settle();

        Stream.of(floor, mouth, ear).forEach(MediaSocket::close);
        return heard.equals(List.of(words));
    }

    /** The alias in the Floor Taken that one radio gets when another asks for the floor under this one. */
    static Optional<String> aliasShown(
            Scenario s, SimulatedServer server, ScriptedCallClient talker, String alias, ScriptedCallClient listener) {
        InetSocketAddress floorPort = floorPort(described(talker.dialogs.get(talker.dialogs.size() - 1)));
        MediaSocket floor = bind(server, talker, talker.floorPort());
        MediaSocket ear = bind(server, listener, listener.floorPort());
        List<FloorMessage> heard = new ArrayList<>();
        ear.listen(server.mediaNetwork, (packet, source) -> heard.addAll(FloorPackets.read(packet)));

        FloorMessage request = FloorMessage.of(FloorMessageType.REQUEST).with(FloorField.FUNCTIONAL_ALIAS, alias);
        floor.send(ByteBuffer.wrap(FloorPackets.write(request)), floorPort);
        s.settle();
        floor.send(packet(FloorMessageType.RELEASE), floorPort);
        s.settle();

        Stream.of(floor, ear).forEach(MediaSocket::close);
        return heard.stream()
                .filter(message -> message.type() == FloorMessageType.TAKEN)
                .findFirst()
                .orElseThrow()
                .get(FloorField.FUNCTIONAL_ALIAS);
    }

    private static InetSocketAddress floorPort(Sdp theirs) {
        return new InetSocketAddress(
                theirs.speech().orElseThrow().address(),
                theirs.floor().orElseThrow().port());
    }

    private static MediaSocket bind(SimulatedServer server, ScriptedCallClient radio, int port) {
        return server.mediaNetwork
                .bind(new InetSocketAddress(radio.agent.address.host(), port))
                .orElseThrow();
    }

    private static ByteBuffer packet(FloorMessageType type) {
        return ByteBuffer.wrap(FloorPackets.write(FloorMessage.of(type)));
    }
}
