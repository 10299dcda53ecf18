package org.callsign.media.packet;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One floor control message. Immutable. It keeps the fields that it does not know, so that they can be relayed. */
public final class FloorMessage {
    private static final int LAST_FIELD_OF_RELEASE_14 = 14;

    private final FloorMessageType type;
    private final boolean ackRequired;
    private final int ssrc;
    private final Map<Integer, byte[]> fields;

    FloorMessage(FloorMessageType type, boolean ackRequired, int ssrc, Map<Integer, byte[]> fields) {
        if (ackRequired && !type.acknowledgeable()) {
            throw new IllegalArgumentException(type + " cannot ask for an acknowledgement");
        }
        this.type = type;
        this.ackRequired = ackRequired;
        this.ssrc = ssrc;
        this.fields = fields;
    }

    /** A message with no fields, and SSRC 0. */
    public static FloorMessage of(FloorMessageType type) {
        return new FloorMessage(type, false, 0, Map.of());
    }

    public FloorMessageType type() {
        return type;
    }

    public boolean ackRequired() {
        return ackRequired;
    }

    /** The SSRC in the header, which is not that of the audio. */
    public int ssrc() {
        return ssrc;
    }

    /** A field's value, unless it is absent or malformed. */
    public <T> Optional<T> get(FloorField<T> field) {
        return Optional.ofNullable(fields.get(field.id())).flatMap(field::read);
    }

    /** Whether the field is there, well formed or not. */
    public boolean has(FloorField<?> field) {
        return fields.containsKey(field.id());
    }

    /**
     * This message with that value.
     *
     * @throws IllegalArgumentException if the field cannot hold it
     */
    public <T> FloorMessage with(FloorField<T> field, T value) {
        byte[] bytes = field.write(value)
                .orElseThrow(() -> new IllegalArgumentException("too long for field " + field.id() + ": " + value));
        return changed(copy -> copy.put(field.id(), bytes));
    }

    /** This message with that value or, if there is none or it is too long, without the field. */
    public <T> FloorMessage withOptional(FloorField<T> field, Optional<T> value) {
        return value.flatMap(field::write)
                .map(bytes -> changed(copy -> copy.put(field.id(), bytes)))
                .orElseGet(() -> without(field));
    }

    public FloorMessage without(FloorField<?> field) {
        return has(field) ? changed(copy -> copy.remove(field.id())) : this;
    }

    /** For clients that drop a whole message on a field that they do not know. */
    public FloorMessage withRelease14Fields() {
        return changed(copy -> copy.keySet().removeIf(id -> id > LAST_FIELD_OF_RELEASE_14));
    }

    public FloorMessage withAckRequired(boolean value) {
        return new FloorMessage(type, value, ssrc, fields);
    }

    public FloorMessage withSsrc(int value) {
        return new FloorMessage(type, ackRequired, value, fields);
    }

    /** The Floor Ack for this message, from one of the sources in {@link FloorCodes}. */
    public FloorMessage ack(int source) {
        return of(FloorMessageType.ACK).with(FloorField.SOURCE, source).with(FloorField.MESSAGE_TYPE, type.subtype());
    }

    Map<Integer, byte[]> fields() {
        return fields;
    }

    private FloorMessage changed(Consumer<Map<Integer, byte[]>> change) {
        Map<Integer, byte[]> copy = new LinkedHashMap<>(fields);
        change.accept(copy);
        return new FloorMessage(type, ackRequired, ssrc, copy);
    }

    /** The order of the fields does not count. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FloorMessage that
                && type == that.type
                && ackRequired == that.ackRequired
                && ssrc == that.ssrc
                && inHex().equals(that.inHex());
    }

    @Override
    public int hashCode() {
        return Objects.hash(type, ackRequired, ssrc, inHex());
    }

    @Override
    public String toString() {
        return type + (ackRequired ? "+ack" : "") + inHex();
    }

    private Map<Integer, String> inHex() {
        Map<Integer, String> hex = new TreeMap<>();
        fields.forEach((id, value) -> hex.put(id, HexFormat.of().formatHex(value)));
        return hex;
    }
}
