package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;

/** The parts of RTP and RTCP headers that a relay touches (RFC 3550 5.1, 6.4). Payloads are never read. */
final class Rtp {
    static final int HEADER = 12;

    private static final int SENDER_REPORT = 200;
    private static final int RECEIVER_REPORT = 201;
    private static final int SOURCE_DESCRIPTION = 202;
    private static final int GOODBYE = 203;
    private static final int REPORT_BLOCK = 24;

    private Rtp() {}

    static boolean isVersion2(ByteBuffer packet) {
        return (packet.get(0) & 0xc0) == 0x80;
    }

    /** False for an empty keep-alive, and for RTCP sent to the RTP port (RFC 5761 clause 4). */
    static boolean hasPayload(ByteBuffer packet, boolean encrypted) {
        int first = packet.get(0);
        int type = payloadType(packet);
        int header = HEADER + 4 * (first & 0x0f);
        if ((first & 0x10) != 0) {
            header += header + 4 <= packet.limit() ? 4 + 4 * Short.toUnsignedInt(packet.getShort(header + 2)) : 4;
        }
        int padding = (first & 0x20) != 0 && !encrypted ? Byte.toUnsignedInt(packet.get(packet.limit() - 1)) : 0;
        return packet.limit() > header + padding && (type < 72 || type > 76);
    }

    static int payloadType(ByteBuffer packet) {
        return packet.get(1) & 0x7f;
    }

    static void payloadType(ByteBuffer packet, int type) {
        packet.put(1, (byte) ((packet.get(1) & 0x80) | type));
    }

    static int ssrc(ByteBuffer packet) {
        return packet.getInt(8);
    }

    static void ssrc(ByteBuffer packet, int ssrc) {
        packet.putInt(8, ssrc);
    }

    static int sequence(ByteBuffer packet) {
        return Short.toUnsignedInt(packet.getShort(2));
    }

    static int timestamp(ByteBuffer packet) {
        return packet.getInt(4);
    }

    /** Sets the marker bit, which starts a talkspurt (RFC 3551 4.1). */
    static void mark(ByteBuffer packet) {
        packet.put(1, (byte) (packet.get(1) | 0x80));
    }

    /** Adds to the sequence number and the timestamp. */
    static void shift(ByteBuffer packet, int sequence, int timestamp) {
        packet.putShort(2, (short) (sequence(packet) + sequence)).putInt(4, timestamp(packet) + timestamp);
    }

    /**
     * Renames a source throughout a compound RTCP packet, as a translator must (RFC 3550 7.2).
     *
     * @param sequence is added to the highest sequence number in reports about the source
     * @param timestamp is added to the RTP timestamp in the source's own reports
     */
    static void translateRtcp(ByteBuffer compound, int from, int to, int sequence, int timestamp) {
        int at = 0;
        while (at + 8 <= compound.limit()) {
            int end = Math.min(compound.limit(), at + 4 + 4 * Short.toUnsignedInt(compound.getShort(at + 2)));
            int count = compound.get(at) & 0x1f;
            int type = Byte.toUnsignedInt(compound.get(at + 1));
            if (type == SENDER_REPORT && at + 20 <= end && compound.getInt(at + 4) == from) {
                compound.putInt(at + 16, compound.getInt(at + 16) + timestamp);
            }
            if (type == SENDER_REPORT || type == RECEIVER_REPORT) {
                int blocks = at + (type == SENDER_REPORT ? 28 : 8);
                shiftReports(compound, blocks, Math.min(end, blocks + REPORT_BLOCK * count), from, sequence);
                rename(compound, at + 4, 4, 1, end, from, to);
                rename(compound, blocks, REPORT_BLOCK, count, end, from, to);
            } else if (type == SOURCE_DESCRIPTION || type == GOODBYE) {
                rename(compound, at + 4, 4, type == GOODBYE ? count : 1, end, from, to);
            }
            at = end;
        }
    }

    private static void shiftReports(ByteBuffer packet, int first, int end, int source, int sequence) {
        for (int at = first; at + REPORT_BLOCK <= end; at += REPORT_BLOCK) {
            if (packet.getInt(at) == source) {
                packet.putShort(at + 10, (short) (packet.getShort(at + 10) + sequence));
            }
        }
    }

    private static void rename(ByteBuffer packet, int first, int step, int count, int end, int from, int to) {
        for (int at = first; at < first + step * count && at + 4 <= end; at += step) {
            if (packet.getInt(at) == from) {
                packet.putInt(at, to);
            }
        }
    }
}
