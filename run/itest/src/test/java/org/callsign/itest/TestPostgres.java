package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;

/** The database that .ci/with-postgres starts, as one test's own server sees it. Name such tests {@code Postgres*IT}. */
public final class TestPostgres {
    /** For {@code @EnabledIfEnvironmentVariable}. */
    public static final String URL = "CALLSIGN_TEST_POSTGRES";

    public static final String READY = "Callsign is ready";
    public static final String STANDING_BY = "is standing by";
    public static final String LOST = "has lost the lease";

    private final String server = "sip:controlling-" + UUID.randomUUID() + "@example.org";

    /** A new home for one more node of this server, with the example's users. */
    public TestHome newNode() {
        return newNode(TestHome.SERVER + TestHome.EXAMPLE);
    }

    /** A new home for one more node of this server. */
    public TestHome newNode(String site) {
        return TestHome.create("""
        psi: {controlling: "%s"}
        store: {url: "${env:%s}"}
        """.formatted(server, URL) + site);
    }

    /** Starts a node while another is in charge. */
    public static CallsignProcess standby(TestHome home) throws IOException {
        CallsignProcess standby = CallsignProcess.run("start", home.path()).awaitOutput(STANDING_BY, 1);
        assertThat(standby.count(READY)).isZero();
        return standby;
    }

    /** Whether any of the server's rows has this text. */
    public boolean holds(String text) throws SQLException {
        return number("SELECT count(*) FROM callsign_state WHERE server = ? AND strpos(value, ?) > 0", server, text)
                > 0;
    }

    /** How many times the server's lease has been taken. */
    public long epoch() throws SQLException {
        return number("SELECT epoch FROM callsign_lease WHERE server = ?", server);
    }

    private static long number(String sql, String... values) throws SQLException {
        try (Connection connection = DriverManager.getConnection(System.getenv(URL));
                var query = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                query.setString(i + 1, values[i]);
            }
            ResultSet row = query.executeQuery();
            assertThat(row.next()).isTrue();
            return row.getLong(1);
        }
    }

    /** Stops the database until the result is closed. */
    public static AutoCloseable outage() throws IOException, InterruptedException {
        control("stop");
        return () -> control("start");
    }

    private static void control(String action) throws IOException, InterruptedException {
        new CallsignProcess(new ProcessBuilder(System.getenv("CALLSIGN_TEST_PG_CTL"), action)).awaitExit(0);
    }
}
