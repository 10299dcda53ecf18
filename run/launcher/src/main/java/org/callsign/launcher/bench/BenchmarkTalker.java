package org.callsign.launcher.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** The media of a group call: one talker's sockets, those that the listeners share, and the last listener's own. */
final class BenchmarkTalker implements AutoCloseable {
    private static final byte[] FLOOR_REQUEST = floorMessage(0);
    private static final byte[] FLOOR_RELEASE = floorMessage(4);
    private static final int GRANTED = 1;
    private static final int IDLE = 5;
    private static final int PACKETS_PER_BURST = 2;
    private static final Duration PACKET_TIME = Duration.ofMillis(20);

    private final DatagramSocket speech = socket();
    private final DatagramSocket floor = socket();
    private final DatagramSocket listenersSpeech = socket();
    private final DatagramSocket lastSpeech = socket();
    private final DatagramSocket listenersFloor = socket();
    private final DatagramPacket inbound = new DatagramPacket(new byte[2048], 2048);
    private short sequence;

    /** Request to grant, and the time until every listener's packet has been read. */
    record Delays(LoadStatistics grants, LoadStatistics relay) {}

    BenchmarkTalker() throws IOException {}

    private static DatagramSocket socket() throws IOException {
        DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        socket.setReceiveBufferSize(8 << 20);
        socket.setSoTimeout(10_000);
        return socket;
    }

    /** TS 24.380 8.1.2, with no fields. */
    private static byte[] floorMessage(int subtype) {
        return ByteBuffer.allocate(12)
                .put((byte) (0x80 | subtype))
                .put((byte) 204)
                .putShort((short) 2)
                .putInt(1)
                .put("MCPT".getBytes(UTF_8))
                .array();
    }

    BenchmarkGroupCall.Sdps sdps() {
        return new BenchmarkGroupCall.Sdps(
                BenchmarkBodies.sdp(speech.getLocalPort(), floor.getLocalPort()),
                listenerSdp(),
                BenchmarkBodies.sdp(lastSpeech.getLocalPort(), listenersFloor.getLocalPort()));
    }

    String listenerSdp() {
        return BenchmarkBodies.sdp(listenersSpeech.getLocalPort(), listenersFloor.getLocalPort());
    }

    /** Presses, talks and releases, over and over. Every listener must get every packet. */
    Delays talk(int speechPort, int floorPort, int listeners, Duration time) throws IOException {
        Delays delays = new Delays(new LoadStatistics(), new LoadStatistics());
        for (long end = System.nanoTime() + time.toNanos(); System.nanoTime() < end; ) {
            LoadStatistics.Attempt press = delays.grants().attempt(System.nanoTime());
            send(floor, FLOOR_REQUEST, floorPort);
            awaitFloor(GRANTED);
            press.arrived();
            for (int i = 0; i < PACKETS_PER_BURST; i++) {
                LockSupport.parkNanos(PACKET_TIME.toNanos());
                speak(speechPort, listeners, delays.relay().attempt(System.nanoTime()));
            }
            send(floor, FLOOR_RELEASE, floorPort);
            awaitFloor(IDLE);
            LockSupport.parkNanos(PACKET_TIME.toNanos());
        }
        return delays;
    }

    private void speak(int speechPort, int listeners, LoadStatistics.Attempt packet) throws IOException {
        ByteBuffer rtp =
                ByteBuffer.allocate(12 + 33).put((byte) 0x80).put((byte) 97).putShort(++sequence);
        send(speech, rtp.putInt(sequence * 320).putInt(1).array(), speechPort);
        for (int heard = 0; heard < listeners; heard++) {
            // Wait for the last listener first. Waking for each of the others would keep interrupting the relay.
            (heard == 0 ? lastSpeech : listenersSpeech).receive(inbound);
            if (ByteBuffer.wrap(inbound.getData()).getShort(2) != sequence) {
                throw new IllegalStateException("a listener got a packet out of order");
            }
        }
        packet.arrived();
    }

    private void awaitFloor(int subtype) throws IOException {
        do {
            floor.receive(inbound);
        } while ((inbound.getData()[0] & 0x0f) != subtype);
    }

    private static void send(DatagramSocket socket, byte[] bytes, int port) throws IOException {
        socket.send(new DatagramPacket(bytes, bytes.length, socket.getLocalAddress(), port));
    }

    @Override
    public void close() {
        Stream.of(speech, floor, listenersSpeech, lastSpeech, listenersFloor).forEach(DatagramSocket::close);
    }
}
