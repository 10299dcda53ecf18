package org.callsign.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreSettingsTest {
    private static StoreSettings withUrl(String url) {
        return StoreSettings.of(Map.of("home", ".", "server", "sip:c@example.org", "url", url, "password", "hunter2"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgres://db/callsign",
                "jdbc:sqlite::memory:",
                "jdbc:mysql://db/x?password=hunter2",
                "jdbc:postgresql://me:hunter2@db/x"
            })
    void refusesAUrlThatItCannotUseWithoutRepeatingIt(String url) {
        assertThatThrownBy(() -> withUrl(url).database())
                .hasMessageContaining("store.url must look like")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void namesTheDatabaseWithoutItsPassword() {
        StoreSettings settings = withUrl("jdbc:postgresql://127.0.0.1/callsign?password=hunter2");
        assertThat(settings.database()).hasToString("jdbc:postgresql://127.0.0.1/callsign");
        assertThat(settings.toString()).doesNotContain("hunter2");
    }
}
