package org.callsign.media.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes the values of fields. A buffer holds one value, without the padding that follows it. */
final class FloorFieldValues {
    private FloorFieldValues() {}

    static int padding(int length) {
        return -length & 3;
    }

    static int readOctet(ByteBuffer in) {
        return Byte.toUnsignedInt(in.get());
    }

    static void writeOctet(ByteBuffer out, int value) {
        out.put((byte) unsigned(value, 0xff));
    }

    static int readNumber(ByteBuffer in) {
        return Short.toUnsignedInt(in.getShort());
    }

    static void writeNumber(ByteBuffer out, int value) {
        out.putShort((short) unsigned(value, 0xffff));
    }

    static String readText(ByteBuffer in) {
        return text(in, in.remaining());
    }

    static void writeText(ByteBuffer out, String text) {
        out.put(text.getBytes(UTF_8));
    }

    static RejectCause readCause(ByteBuffer in) {
        return new RejectCause(readNumber(in), readText(in));
    }

    static void writeCause(ByteBuffer out, RejectCause cause) {
        writeNumber(out, cause.code());
        writeText(out, cause.phrase());
    }

    static QueueInfo readQueueInfo(ByteBuffer in) {
        return new QueueInfo(readOctet(in), readOctet(in));
    }

    static void writeQueueInfo(ByteBuffer out, QueueInfo info) {
        writeOctet(out, info.position());
        writeOctet(out, info.priority());
    }

    static TrackInfo readTrackInfo(ByteBuffer in) {
        boolean queueing = in.get() != 0;
        int length = readOctet(in);
        String type = text(in, length);
        in.position(in.position() + padding(length));
        List<Integer> references = new ArrayList<>();
        while (in.hasRemaining()) {
            references.add(in.getInt());
        }
        return new TrackInfo(queueing, type, references);
    }

    static void writeTrackInfo(ByteBuffer out, TrackInfo track) {
        out.put((byte) (track.queueing() ? 1 : 0));
        int length = writeCounted(out, track.participantType());
        out.put(new byte[padding(length)]);
        track.references().forEach(out::putInt);
    }

    static List<String> readTexts(ByteBuffer in) {
        List<String> texts = new ArrayList<>();
        for (int left = readOctet(in); left > 0; left--) {
            texts.add(text(in, readOctet(in)));
        }
        return List.copyOf(texts);
    }

    static void writeTexts(ByteBuffer out, List<String> texts) {
        out.put((byte) texts.size());
        texts.forEach(text -> writeCounted(out, text));
    }

    /** A length that does not fit its octet overflows the field too. */
    private static int writeCounted(ByteBuffer out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.put((byte) bytes.length).put(bytes);
        return bytes.length;
    }

    private static String text(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }

    private static int unsigned(int value, int most) {
        if (value < 0 || value > most) {
            throw new IllegalArgumentException(value + " is not from 0 to " + most);
        }
        return value;
    }
}
