package org.callsign.admin.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HealthTest {
    @ParameterizedTest
    @CsvSource({
        // failed, activating, waiting, standby, seconds unchanged
        "   ,    ,    , false,   0, READY",
        "   ,    , sip, false,   5, STARTING",
        "   ,    , sip, false,  16, FAILED",
        "   , sip, foo, false,  60, STARTING",
        "   , sip, foo, false, 181, FAILED",
        "   ,    , sip, true,  999, STANDING_BY",
        "   ,    ,    , true,    0, STANDING_BY",
        "sip,    ,    , true,    0, FAILED"
    })
    void judgesAnInspection(
            String failed, String activating, String waiting, boolean standby, int seconds, Health.State expected) {
        ComponentInspection found = new ComponentInspection(
                failed == null ? Map.of() : Map.of(failed, ActivationFailuresTest.trace(new IOException(failed))),
                Stream.ofNullable(activating).toList(),
                Stream.ofNullable(waiting).toList());
        Health health = Health.of(found, standby, Duration.ofSeconds(seconds));
        assertThat(health.state()).isEqualTo(expected);
        if (expected == Health.State.FAILED) {
            assertThat(health.reason()).contains("sip");
        }
    }
}
