package org.callsign.itest.sockets;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.callsign.api.Uri;
import org.callsign.client.TrafficListener;
import org.callsign.sip.SipMessage;

/** Writes the media packets that clients send and receive as a pcap file, with made-up IPv4 and UDP headers. */
final class PcapWriter implements TrafficListener {
    private static final int RAW_IP = 101;
    private static final int IP_HEADER = 20;
    private static final int UDP_HEADER = 8;

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();

    PcapWriter() {
        file.writeBytes(ByteBuffer.allocate(24)
                .putInt(0xa1b2c3d4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65_535)
                .putInt(RAW_IP)
                .array());
    }

    @Override
    public void sip(Uri client, Direction direction, SipMessage message) {}

    @Override
    public void media(Uri client, Direction direction, Datagram datagram) {
        Instant now = Instant.now();
        int length = IP_HEADER + UDP_HEADER + datagram.bytes().remaining();
        file.writeBytes(ByteBuffer.allocate(16 + length)
                .putInt((int) now.getEpochSecond())
                .putInt(now.getNano() / 1000)
                .putInt(length)
                .putInt(length)
                .putInt(0x4500_0000 | length)
                .putInt(0x0000_4000) // not fragmented
                .putInt(0x4011_0000) // TTL 64, UDP, no checksum
                .put(datagram.from().getAddress().getAddress())
                .put(datagram.to().getAddress().getAddress())
                .putShort((short) datagram.from().getPort())
                .putShort((short) datagram.to().getPort())
                .putShort((short) (length - IP_HEADER))
                .putShort((short) 0)
                .put(datagram.bytes())
                .array());
    }

    void save(Path path) throws IOException {
        Files.write(path, file.toByteArray());
    }
}
