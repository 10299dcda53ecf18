package org.callsign.media.packet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Floor control messages as RTCP APP packets named MCPT (TS 24.380 8.1). */
public final class FloorPackets {
    private static final int HEADER = 12;
    private static final int VERSION_2 = 0x80;
    private static final int VERSION_MASK = 0xc0;
    private static final int ACK_BIT = 0x10;
    private static final int SUBTYPE_MASK = 0x0f;
    private static final byte APP = (byte) 204;
    private static final int MCPT = 0x4d435054;
    private static final int FIRST_LONG_FIELD = 192;

    /** Each may draw a message to every member, so thousands in one datagram would hold up the other calls. */
    private static final int MOST_MESSAGES = 8;

    private FloorPackets() {}

    /** The message as a datagram. */
    public static byte[] write(FloorMessage message) {
        int size = HEADER;
        for (Map.Entry<Integer, byte[]> field : message.fields().entrySet()) {
            int length = headerOf(field.getKey()) + field.getValue().length;
            size += length + FloorFieldValues.padding(length);
        }
        ByteBuffer out = ByteBuffer.allocate(size)
                .put((byte) (VERSION_2
                        | (message.ackRequired() ? ACK_BIT : 0)
                        | message.type().subtype()))
                .put(APP)
                .putShort((short) (size / 4 - 1))
                .putInt(message.ssrc())
                .putInt(MCPT);
        message.fields().forEach((id, value) -> {
            out.put(id.byteValue());
            if (id >= FIRST_LONG_FIELD) {
                out.put((byte) (value.length >> 8));
            }
            out.put((byte) value.length).put(value);
            out.position(out.position() + FloorFieldValues.padding(out.position()));
        });
        return out.array();
    }

    /**
     * The messages between a datagram's position and its limit, neither of which moves. Other RTCP packets and unknown
     * messages are passed over, and reading stops at a packet that is cut short, or after eight. Never throws.
     */
    public static List<FloorMessage> read(ByteBuffer datagram) {
        List<FloorMessage> messages = new ArrayList<>();
        int at = datagram.position();
        while (messages.size() < MOST_MESSAGES
                && datagram.limit() - at >= 4
                && (datagram.get(at) & VERSION_MASK) == VERSION_2) {
            int size = 4 * (Short.toUnsignedInt(datagram.getShort(at + 2)) + 1);
            if (size > datagram.limit() - at) {
                break;
            }
            message(datagram.slice(at, size)).ifPresent(messages::add);
            at += size;
        }
        return messages;
    }

    private static Optional<FloorMessage> message(ByteBuffer packet) {
        if (packet.limit() < HEADER || packet.get(1) != APP || packet.getInt(8) != MCPT) {
            return Optional.empty();
        }
        boolean ack = (packet.get(0) & ACK_BIT) != 0;
        return FloorMessageType.of(packet.get(0) & SUBTYPE_MASK)
                .filter(type -> !ack || type.acknowledgeable())
                .map(type -> new FloorMessage(type, ack, packet.getInt(4), fields(packet)));
    }

    /** The first of each field counts. One that overruns the packet ends the list. */
    private static Map<Integer, byte[]> fields(ByteBuffer packet) {
        Map<Integer, byte[]> fields = new LinkedHashMap<>();
        int at = HEADER;
        while (at < packet.limit()) {
            int id = Byte.toUnsignedInt(packet.get(at));
            int length = id >= FIRST_LONG_FIELD
                    ? Short.toUnsignedInt(packet.getShort(at + 1))
                    : Byte.toUnsignedInt(packet.get(at + 1));
            int start = at + headerOf(id);
            if (length > packet.limit() - start) {
                break;
            }
            byte[] value = new byte[length];
            packet.get(start, value);
            fields.putIfAbsent(finalNumber(id), value);
            at = start + length + FloorFieldValues.padding(start + length);
        }
        return fields;
    }

    private static int headerOf(int id) {
        return id >= FIRST_LONG_FIELD ? 3 : 2;
    }

    /** The first edition of Release 13 numbered the fields from 102, leaving out 107. */
    private static int finalNumber(int id) {
        if (id >= 102 && id <= 106) {
            return id - 102;
        }
        return id >= 108 && id <= 116 ? id - 103 : id;
    }
}
