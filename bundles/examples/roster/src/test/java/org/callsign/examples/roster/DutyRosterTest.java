package org.callsign.examples.roster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import org.callsign.api.policy.Decision;
import org.callsign.testkit.Requests;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DutyRosterTest {
    private static final String ROSTER = """
            user,alias,from,until
            sip:ann@example.org,sip:chief@example.org,2030-01-31 08:00,2030-01-31 20:00
            """;

    private Path file;
    private DutyRoster policy;

    @BeforeEach
    void readTheRoster(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("roster.csv"), ROSTER);
        policy = new DutyRoster(file, new RosterReader(new Times(ZoneOffset.UTC, ""), UTF_8));
    }

    @ParameterizedTest
    @CsvSource({
        "chief, ann, 08:00, ALLOW",
        "chief, ann, 07:59, DENY",
        "chief, ann, 20:00, DENY",
        "chief, ben, 12:00, DENY",
        "medic, ben, 12:00, ABSTAIN"
    })
    void admitsOnlyWhoeverIsOnDuty(String alias, String user, String time, Decision.Effect effect) {
        assertThat(decide(alias, user, time)).isEqualTo(effect);
    }

    @Test
    void followsTheFileOnceItHasStoppedChanging() throws IOException {
        Files.writeString(file, ROSTER.replace("ann", "bella"));

        policy.refresh();
        assertThat(decide("chief", "bella", "12:00")).isEqualTo(Decision.Effect.DENY);
        policy.refresh();
        assertThat(decide("chief", "bella", "12:00")).isEqualTo(Decision.Effect.ALLOW);
    }

    @Test
    void keepsTheLastGoodRoster() throws IOException {
        Files.writeString(file, "");

        policy.refresh();
        policy.refresh();

        assertThat(decide("chief", "ann", "12:00")).isEqualTo(Decision.Effect.ALLOW);
    }

    @Test
    void namesARosterThatIsMissing() throws IOException {
        Files.delete(file);

        assertThatIOException()
                .isThrownBy(() -> new DutyRoster(file, new RosterReader(new Times(ZoneOffset.UTC, ""), UTF_8)))
                .withMessage("there is no roster at " + file);
    }

    private Decision.Effect decide(String alias, String user, String time) {
        return policy.decide(Requests.aliasActivation("sip:" + alias + "@example.org", "sip:" + user + "@example.org")
                        .time(Instant.parse("2030-01-31T" + time + ":00Z"))
                        .build())
                .effect();
    }
}
