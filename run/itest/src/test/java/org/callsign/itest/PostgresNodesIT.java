package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.itest.Postgres.LOST;
import static org.callsign.itest.Postgres.READY;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Nodes of one server, as real processes on a real database. */
@EnabledIfEnvironmentVariable(named = Postgres.URL, matches = ".+")
class PostgresNodesIT {

    private final Postgres database = new Postgres();

    @Test
    void aStandbyReportsItsStatus() throws Exception {
        Home home = database.newNode();
        try (CallsignProcess first = CallsignProcess.serve(database.newNode());
                CallsignProcess second = Postgres.standby(home)) {
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(
                                    CallsignProcess.run("status", home.path()).awaitExit(1))
                            .contains("status: standing-by"));
            first.stop();
            second.awaitReady();
            assertThat(CallsignProcess.run("status", "--json", home.path()).awaitExit(0))
                    .contains("\"users\" : 5");
        }
    }

    @Test
    void aPairFencesWithoutTheDatabaseAndResumesWithIt() throws Exception {
        try (CallsignProcess first = CallsignProcess.serve(database.newNode());
                CallsignProcess second = Postgres.standby(database.newNode())) {
            first.awaitOutput("has a standby", 1);
            try (AutoCloseable outage = Postgres.outage()) {
                first.awaitOutput(LOST, 1);
            }
            await().atMost(Duration.ofSeconds(60)).until(() -> first.count(READY) + second.count(READY) == 2);
            assertThat(database.epoch()).isEqualTo(2);
        }
    }

    @Test
    void aStartWithoutTheDatabaseFailsWithOneMessage() throws Exception {
        try (AutoCloseable outage = Postgres.outage()) {
            assertThat(CallsignProcess.run("start", database.newNode().path()).awaitExit(1))
                    .containsOnlyOnce("callsign: cannot start: jdbc:postgresql://127.0.0.1")
                    .doesNotContain("password", "Exception");
        }
    }
}
