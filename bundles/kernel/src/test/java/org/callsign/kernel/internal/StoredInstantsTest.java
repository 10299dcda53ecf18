package org.callsign.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredInstantsTest {
    @Test
    void whatWasWrittenIsRead() {
        Random random = new Random(1);
        for (int i = 0; i < 2_000; i++) {
            Instant exact = Instant.ofEpochSecond(random.nextLong(-1L << 37, 1L << 38), random.nextInt(1_000_000_000));
            for (ChronoUnit unit :
                    List.of(ChronoUnit.NANOS, ChronoUnit.MICROS, ChronoUnit.MILLIS, ChronoUnit.SECONDS)) {
                Instant time = exact.truncatedTo(unit);
                assertThat(StoredInstants.parse(time.toString())).isEqualTo(time);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2016-12-31T23:59:60Z",
                "2026-01-01T24:00:00Z",
                "2026-01-01T10:00:00.5Z",
                "2026-01-01T10:00:00+01:00"
            })
    void otherSpellingsMeanWhatTheyDoToTheJdk(String text) {
        assertThat(StoredInstants.parse(text)).isEqualTo(Instant.parse(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Z", "2026-02-30T10:00:00Z", "2026-01-01T10:00:0xZ", "2026-01-01T10:00:00.0000000001Z"})
    void whatIsNoTimeIsRefused(String text) {
        assertThatThrownBy(() -> StoredInstants.parse(text)).isInstanceOf(DateTimeParseException.class);
    }
}
