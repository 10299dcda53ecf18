package org.callsign.media.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Jazzer's target for floor control packets and their fields. {@code .ci/fuzz} runs it. */
public final class FloorFuzz {
    private static final List<FloorField<?>> FIELDS = new ArrayList<>();

    private FloorFuzz() {}

    /** Writes the seeds into a folder. */
    public static void main(String[] folder) throws IOException {
        List<Object[]> rows = FloorPacketsTest.wireForms().toList();
        for (int i = 0; i < rows.size(); i++) {
            Object[] row = rows.get(i);
            Files.write(Path.of(folder[0], "seed" + i), FloorPackets.write((FloorMessage) row[row.length - 1]));
        }
    }

    public static void fuzzerInitialize() throws IllegalAccessException {
        for (java.lang.reflect.Field constant : FloorField.class.getFields()) {
            FIELDS.add((FloorField<?>) constant.get(null));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        for (FloorMessage message : FloorPackets.read(ByteBuffer.wrap(input))) {
            assertThat(relayed(message)).isEqualTo(message);
            FIELDS.forEach(field -> copy(message, field));
        }
    }

    /** A value that was read comes through unchanged in another message, or is left out for its length. */
    private static <T> void copy(FloorMessage from, FloorField<T> field) {
        Optional<T> value = from.get(field);
        if (value.isPresent()) {
            FloorMessage to = FloorMessage.of(from.type()).withOptional(field, value);
            assertThat(relayed(to).get(field)).isEqualTo(to.has(field) ? value : Optional.empty());
        }
    }

    private static FloorMessage relayed(FloorMessage message) {
        return FloorPackets.read(ByteBuffer.wrap(FloorPackets.write(message))).get(0);
    }
}
