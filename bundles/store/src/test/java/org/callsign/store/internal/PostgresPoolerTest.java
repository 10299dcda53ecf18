package org.callsign.store.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.postgresql.Driver;

/** The same contract through PgBouncer in transaction mode, on sessions whose defaults do not suit the store. */
@EnabledIfEnvironmentVariable(named = "CALLSIGN_TEST_POSTGRES", matches = ".+")
class PostgresPoolerTest extends PostgresStoreTest {
    private final List<Process> poolers = new ArrayList<>();

    private String primary;

    @Override
    Map<String, String> newDatabase() throws Exception {
        Map<String, String> pooled = new HashMap<>(super.newDatabase());
        primary = startPooler("SET default_transaction_isolation = serializable; SET synchronous_commit = off");
        pooled.put("url", "jdbc:postgresql://" + primary + "/callsign?user=callsign");
        return pooled;
    }

    @AfterEach
    void stopPoolers() throws IOException {
        close();
        poolers.forEach(pooler -> pooler.destroyForcibly().onExit().join());
    }

    @Test
    void everyCommitIsDurableAndReadCommittedInWhicheverSessionItRuns() throws Exception {
        sql("""
                ALTER TABLE callsign_state ADD CHECK (current_setting('synchronous_commit') = 'on'
                    AND current_setting('transaction_isolation') = 'read committed')""");

        for (int i = 1; i <= 30; i++) {
            store.commit(List.of(put("a", Integer.toString(i))));
            assertThat(rows()).isEqualTo(Map.of("a", Integer.toString(i)));
        }
    }

    @Test
    void findsThePrimaryWhenTheUrlNamesAReplicaFirst() throws Exception {
        close();
        String replica = startPooler("SET default_transaction_read_only = on");
        configuration.put("url", "jdbc:postgresql://" + replica + "," + primary + "/callsign?user=callsign");

        open();
        store.commit(List.of(put("a", "1")));

        assertThat(rows()).isEqualTo(Map.of("a", "1"));
    }

    /** Returns its host and port. */
    private String startPooler(String sessionDefaults) throws IOException {
        Properties database = requireNonNull(Driver.parseURL(System.getenv("CALLSIGN_TEST_POSTGRES"), null));
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path log = folder.resolve(port + ".log");
        Path settings = Files.writeString(folder.resolve(port + ".ini"), """
                [databases]
                callsign = host=%s port=%s dbname=%s user=%s password=%s connect_query='SET search_path = %s; %s'
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = any
                pool_mode = transaction
                min_pool_size = 3
                server_round_robin = 1
                %s
                """.formatted(
                        database.get("PGHOST"),
                        database.get("PGPORT"),
                        database.get("PGDBNAME"),
                        database.get("user"),
                        database.get("password"),
                        schema,
                        sessionDefaults,
                        port,
                        // PgBouncer refuses to run as root.
                        System.getProperty("user.name").equals("root") ? "user = postgres" : ""));
        poolers.add(new ProcessBuilder("/usr/sbin/pgbouncer", settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(log).content().contains("process up"));
        return "127.0.0.1:" + port;
    }
}
