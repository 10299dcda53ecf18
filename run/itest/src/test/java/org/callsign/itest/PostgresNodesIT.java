package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Nodes of one server, as real processes on a real database. */
@EnabledIfEnvironmentVariable(named = Postgres.URL, matches = ".+")
class PostgresNodesIT {
    private static final String READY = "Callsign is ready";
    private static final String STANDING_BY = "is standing by";
    private static final String LOST = "has lost the lease";

    private final Postgres database = new Postgres();

    private CallsignProcess standby() throws IOException {
        CallsignProcess standby =
                CallsignProcess.run("start", database.newNode().path()).awaitOutput(STANDING_BY, 1);
        assertThat(standby.count(READY)).isZero();
        return standby;
    }

    @Test
    void aStandbyReportsItsStatus() throws Exception {
        Home home = database.newNode();
        try (CallsignProcess first = CallsignProcess.serve(database.newNode());
                CallsignProcess second =
                        CallsignProcess.run("start", home.path()).awaitOutput(STANDING_BY, 1)) {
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
    void aStandbyTakesOverFromANodeThatIsKilledAndFromOneThatIsStopped() throws Exception {
        try (CallsignProcess first = CallsignProcess.serve(database.newNode());
                CallsignProcess second = standby()) {
            first.kill();
            second.awaitReady();
            try (CallsignProcess third = standby()) {
                second.stop();
                third.awaitReady();
            }
        }
    }

    @Test
    void aFrozenNodeIsReplacedAndStandsByWhenItResumes() throws Exception {
        try (CallsignProcess first = CallsignProcess.serve(database.newNode());
                CallsignProcess second = standby()) {
            first.signal("STOP");
            second.awaitReady();
            first.signal("CONT");
            first.awaitOutput(LOST, 1).awaitOutput(STANDING_BY, 1);

            second.stop();
            first.awaitOutput(READY, 2);
        }
    }

    @Test
    void aNodeWithoutAStandbyOutlivesTheDatabase() throws Exception {
        try (CallsignProcess node = CallsignProcess.serve(database.newNode())) {
            try (AutoCloseable outage = Postgres.outage()) {
                node.awaitOutput("does not answer", 1);
                await().during(Duration.ofSeconds(4))
                        .atMost(Duration.ofSeconds(30))
                        .until(() -> node.count(LOST) == 0);
            }
            node.awaitOutput("answers again", 1);
            assertThat(database.epoch()).isEqualTo(1);
            assertThat(node.stop()).doesNotContain("password");
        }
    }

    @Test
    void aPairFencesWithoutTheDatabaseAndResumesWithIt() throws Exception {
        try (CallsignProcess first = CallsignProcess.serve(database.newNode());
                CallsignProcess second = standby()) {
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
