package org.callsign.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.Closeable;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Runs against the database that .ci/checks/postgres.sh starts, with a schema for each test. */
@EnabledIfEnvironmentVariable(named = "CALLSIGN_TEST_POSTGRES", matches = ".+")
class PostgresStoreTest extends StoreContract {
    private static final String SERVER = "sip:controlling@example.org";

    final String schema = "test_" + UUID.randomUUID().toString().replace("-", "");
    private final String url = System.getenv("CALLSIGN_TEST_POSTGRES") + "&currentSchema=" + schema;

    @Override
    Map<String, String> newDatabase() throws Exception {
        sql("CREATE SCHEMA " + schema);
        // So long that only a hand-over can explain a take-over, yet it is tried every few seconds.
        return Map.of("home", folder.toString(), "url", url, "server", SERVER, "lease", "60000");
    }

    @Override
    void sql(String statement) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url)) {
            Sql.execute(connection, statement);
        }
    }

    @Override
    AutoCloseable refusePoison() throws SQLException {
        sql("ALTER TABLE callsign_state ADD CONSTRAINT poison CHECK (key <> 'poison')");
        return () -> sql("ALTER TABLE callsign_state DROP CONSTRAINT poison");
    }

    @Override
    void refuseEveryRow() throws SQLException {
        sql("ALTER TABLE callsign_state ADD CONSTRAINT closed CHECK (false)");
    }

    @Override
    void setFormat(int format) throws SQLException {
        sql("UPDATE callsign_format SET version = " + format);
    }

    private Closeable another(NodeRoleListener role, String key, String value) throws IOException {
        Map<String, String> changed = new HashMap<>(configuration);
        changed.put(key, value);
        return StoreSettings.of(changed).database().open(role);
    }

    @Test
    void serversShareADatabaseAndNotTheirRows() throws IOException {
        RecordingRoleListener south = new RecordingRoleListener();
        try (Closeable other = another(south, "server", "sip:controlling@south.example.org")) {
            store.commit(List.of(put("a", "north"), put("b", "north")));
            south.awaitStore().commit(List.of(put("a", "south"), remove("b")));
            assertThat(rows()).isEqualTo(Map.of("a", "north", "b", "north"));
            assertThat(rows(south.store, "t")).isEqualTo(Map.of("a", "south"));
        }
    }

    @Test
    void aStandbyTakesOverAsSoonAsTheActiveNodeStops() throws IOException {
        RecordingRoleListener standby = new RecordingRoleListener();
        try (Closeable other = another(standby, "lease", "3000")) {
            await().until(() -> standby.standingBy);
            store.commit(List.of(put("a", "1")));
            close();
            assertThat(store.inCharge()).isFalse();
            assertThat(rows(standby.awaitStore(), "t")).isEqualTo(Map.of("a", "1"));
        }
    }

    @Test
    void aNodeThatWasReplacedWritesNothingEvenBeforeItKnows() throws Exception {
        store.commit(List.of(put("a", "first")));
        sql("UPDATE callsign_lease SET expires = now()");
        RecordingRoleListener successor = new RecordingRoleListener();
        try (Closeable other = another(successor, "lease", "60000")) {
            successor.awaitStore();
            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatThrownBy(() -> store.commit(List.of(put("a", "stale"), put("b", "stale"))))
                        .hasMessageContaining("no longer holds the lease");
            }
            assertThat(rows(successor.store, "t")).isEqualTo(Map.of("a", "first"));
            await().atMost(Duration.ofSeconds(30)).until(() -> !store.inCharge());
        }
    }

    @Test
    void aCommitThatTimedOutCannotLandAfterItsRetry() throws Exception {
        try (Connection slow = DriverManager.getConnection(url)) {
            PostgresStore.FencingToken before = PostgresStore.FencingToken.acquire(slow, SERVER, 1);
            store.commit(List.of(put("a", "new")));
            assertThatThrownBy(() -> before.write(slow, List.of(put("a", "old"))))
                    .isInstanceOf(IOException.class);
        }
        assertThat(rows()).isEqualTo(Map.of("a", "new"));
    }

    @Test
    void nodesThatStartTogetherOnAnEmptyDatabaseChooseOne() throws Exception {
        close();
        sql("DROP TABLE callsign_format, callsign_lease, callsign_state");
        List<RecordingRoleListener> roles =
                Stream.generate(RecordingRoleListener::new).limit(4).toList();
        ExecutorService threads = Executors.newCachedThreadPool();
        var nodes = roles.stream()
                .map(role -> threads.submit(() -> another(role, "lease", "60000")))
                .toList();
        try {
            await().until(() -> roles.stream().filter(role -> role.standingBy).count() == 3);
            await().until(() ->
                    roles.stream().filter(role -> role.store != null).count() == 1);
        } finally {
            threads.shutdown();
            for (var started : nodes) {
                started.get().close();
            }
        }
    }
}
