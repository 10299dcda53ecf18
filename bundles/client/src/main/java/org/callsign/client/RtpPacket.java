package org.callsign.client;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** An RTP packet (RFC 3550 5.1), without contributing sources, extension or padding. */
public final class RtpPacket {
    private static final int HEADER = 12;

    private final byte[] bytes;

    private RtpPacket(byte[] bytes) {
        this.bytes = bytes;
    }

    public static RtpPacket of(int type, boolean marker, int sequence, int timestamp, int ssrc, byte[] payload) {
        return new RtpPacket(ByteBuffer.allocate(HEADER + payload.length)
                .put((byte) 0x80)
                .put((byte) (marker ? type | 0x80 : type))
                .putShort((short) sequence)
                .putInt(timestamp)
                .putInt(ssrc)
                .put(payload)
                .array());
    }

    /** The packet in a datagram, unless it is none or has no payload. */
    public static Optional<RtpPacket> read(byte[] datagram) {
        if (datagram.length <= HEADER || (datagram[0] & 0xc0) != 0x80) {
            return Optional.empty();
        }
        ByteBuffer in = ByteBuffer.wrap(datagram);
        int start = HEADER + 4 * (datagram[0] & 0x0f);
        if ((datagram[0] & 0x10) != 0) {
            start += 4 + (start + 4 <= datagram.length ? 4 * in.getChar(start + 2) : 0);
        }
        int end = datagram.length - ((datagram[0] & 0x20) != 0 ? datagram[datagram.length - 1] & 0xff : 0);
        if (start >= end) {
            return Optional.empty();
        }
        byte[] payload = Arrays.copyOfRange(datagram, start, end);
        return Optional.of(of(datagram[1] & 0x7f, datagram[1] < 0, in.getChar(2), in.getInt(4), in.getInt(8), payload));
    }

    public int sequence() {
        return ByteBuffer.wrap(bytes).getChar(2);
    }

    public int ssrc() {
        return ByteBuffer.wrap(bytes).getInt(8);
    }

    public byte[] payload() {
        return Arrays.copyOfRange(bytes, HEADER, bytes.length);
    }

    /** As a datagram. */
    public byte[] write() {
        return bytes.clone();
    }
}
