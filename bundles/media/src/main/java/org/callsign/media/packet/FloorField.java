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
public final class FloorField<T> {
    public static final FloorField<Integer> PRIORITY = octet(0);
    /** In seconds. */
    public static final FloorField<Integer> DURATION = number(1);

    public static final FloorField<RejectCause> CAUSE =
            new FloorField<>(2, FloorFieldValues::readCause, FloorFieldValues::writeCause);
    public static final FloorField<QueueInfo> QUEUE_INFO =
            new FloorField<>(3, FloorFieldValues::readQueueInfo, FloorFieldValues::writeQueueInfo);
    public static final FloorField<String> GRANTED_PARTY = text(4);
    public static final FloorField<Integer> PERMISSION_TO_REQUEST = number(5);
    public static final FloorField<String> USER_ID = text(6);
    public static final FloorField<Integer> SEQUENCE_NUMBER = number(8);
    public static final FloorField<Integer> SOURCE = number(10);
    public static final FloorField<TrackInfo> TRACK_INFO =
            new FloorField<>(11, FloorFieldValues::readTrackInfo, FloorFieldValues::writeTrackInfo);
    /** The subtype that a Floor Ack acknowledges. */
    public static final FloorField<Integer> MESSAGE_TYPE = octet(12);

    public static final FloorField<Integer> INDICATOR = number(13);
    public static final FloorField<Integer> AUDIO_SSRC = new FloorField<>(
            14, ByteBuffer::getInt, (out, ssrc) -> out.putInt(ssrc).putShort((short) 0));
    public static final FloorField<String> FUNCTIONAL_ALIAS = text(17);
    /** The type of the Location field, without its data. */
    public static final FloorField<Integer> LOCATION_TYPE =
            new FloorField<>(19, FloorFieldValues::readOctet, FloorFieldValues::writeOctet);

    public static final FloorField<Integer> PURPOSE = number(21);
    public static final FloorField<List<String>> QUEUED_USERS =
            new FloorField<>(22, FloorFieldValues::readTexts, FloorFieldValues::writeTexts);
    public static final FloorField<Integer> RESULT = number(23);
    public static final FloorField<Integer> MEDIA_FLOW = number(24);

    private static final int LONGEST_VALUE = 255;

    private final int id;
    private final Function<ByteBuffer, T> reader;
    private final BiConsumer<ByteBuffer, T> writer;

    private FloorField(int id, Function<ByteBuffer, T> reader, BiConsumer<ByteBuffer, T> writer) {
        this.id = id;
        this.reader = reader;
        this.writer = writer;
    }

    /** One octet, then a spare one. */
    private static FloorField<Integer> octet(int id) {
        return new FloorField<>(id, FloorFieldValues::readOctet, (out, value) -> {
            FloorFieldValues.writeOctet(out, value);
            out.put((byte) 0);
        });
    }

    private static FloorField<Integer> number(int id) {
        return new FloorField<>(id, FloorFieldValues::readNumber, FloorFieldValues::writeNumber);
    }

    private static FloorField<String> text(int id) {
        return new FloorField<>(id, FloorFieldValues::readText, FloorFieldValues::writeText);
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
