package org.callsign.media.packet;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A field of floor control messages, and how its value is written (TS 24.380 8.2.3).
 *
 * @param <T> the value
 */
public final class Field<T> {
    public static final Field<Integer> PRIORITY = octet(0);
    /** In seconds. */
    public static final Field<Integer> DURATION = number(1);

    public static final Field<RejectCause> CAUSE = new Field<>(2, FieldValues::readCause, FieldValues::writeCause);
    public static final Field<QueueInfo> QUEUE_INFO =
            new Field<>(3, FieldValues::readQueueInfo, FieldValues::writeQueueInfo);
    public static final Field<String> GRANTED_PARTY = text(4);
    public static final Field<Integer> PERMISSION_TO_REQUEST = number(5);
    public static final Field<String> USER_ID = text(6);
    public static final Field<Integer> SEQUENCE_NUMBER = number(8);
    public static final Field<Integer> SOURCE = number(10);
    public static final Field<TrackInfo> TRACK_INFO =
            new Field<>(11, FieldValues::readTrackInfo, FieldValues::writeTrackInfo);
    /** The subtype that a Floor Ack acknowledges. */
    public static final Field<Integer> MESSAGE_TYPE = octet(12);

    public static final Field<Integer> INDICATOR = number(13);
    public static final Field<Integer> AUDIO_SSRC =
            new Field<>(14, ByteBuffer::getInt, (out, ssrc) -> out.putInt(ssrc).putShort((short) 0));
    public static final Field<String> FUNCTIONAL_ALIAS = text(17);
    /** The type of the Location field, without its data. */
    public static final Field<Integer> LOCATION_TYPE = new Field<>(19, FieldValues::readOctet, FieldValues::writeOctet);

    public static final Field<Integer> PURPOSE = number(21);
    public static final Field<List<String>> QUEUED_USERS =
            new Field<>(22, FieldValues::readTexts, FieldValues::writeTexts);
    public static final Field<Integer> RESULT = number(23);
    public static final Field<Integer> MEDIA_FLOW = number(24);

    private static final int LONGEST_VALUE = 255;

    private final int id;
    private final Function<ByteBuffer, T> reader;
    private final BiConsumer<ByteBuffer, T> writer;

    private Field(int id, Function<ByteBuffer, T> reader, BiConsumer<ByteBuffer, T> writer) {
        this.id = id;
        this.reader = reader;
        this.writer = writer;
    }

    /** One octet, then a spare one. */
    private static Field<Integer> octet(int id) {
        return new Field<>(id, FieldValues::readOctet, (out, value) -> {
            FieldValues.writeOctet(out, value);
            out.put((byte) 0);
        });
    }

    private static Field<Integer> number(int id) {
        return new Field<>(id, FieldValues::readNumber, FieldValues::writeNumber);
    }

    private static Field<String> text(int id) {
        return new Field<>(id, FieldValues::readText, FieldValues::writeText);
    }

    int id() {
        return id;
    }

    /** The value, unless it is malformed. */
    Optional<T> read(byte[] value) {
        try {
            return Optional.of(reader.apply(ByteBuffer.wrap(value)));
        } catch (BufferUnderflowException | IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    /** The value's bytes, unless there are too many for a field. */
    Optional<byte[]> write(T value) {
        ByteBuffer out = ByteBuffer.allocate(LONGEST_VALUE);
        try {
            writer.accept(out, value);
            return Optional.of(Arrays.copyOf(out.array(), out.position()));
        } catch (BufferOverflowException tooLong) {
            return Optional.empty();
        }
    }
}
