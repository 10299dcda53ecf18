package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.itest.TestPostgres.LOST;
import static org.callsign.itest.TestPostgres.READY;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Nodes of one server, as real processes on a real database. */
@EnabledIfEnvironmentVariable(named = TestPostgres.URL, matches = ".+")
class PostgresNodesIT {

    private final TestPostgres database = new TestPostgres();

    @Test
    void aStandbyReportsItsStatus() throws Exception {
        TestHome home = database.newNode();
        try (CallsignProcess first = CallsignProcess.serve(database.newNode());
                CallsignProcess second = TestPostgres.standby(home)) {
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
                CallsignProcess second = TestPostgres.standby(database.newNode())) {
            first.awaitOutput("has a standby", 1);
            try (AutoCloseable outage = TestPostgres.outage()) {
                first.awaitOutput(LOST, 1);
            }
            await().atMost(Duration.ofSeconds(60)).until(() -> first.count(READY) + second.count(READY) == 2);
            assertThat(database.epoch()).isEqualTo(2);
        }
    }

    @Test
    void aStartWithoutTheDatabaseFailsWithOneMessage() throws Exception {
        try (AutoCloseable outage = TestPostgres.outage()) {
            assertThat(CallsignProcess.run("start", database.newNode().path()).awaitExit(1))
                    .containsOnlyOnce("callsign: cannot start: jdbc:postgresql://127.0.0.1")
                    .doesNotContain("password", "Exception");
        }
    }
}
