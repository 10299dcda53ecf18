package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;

/** The database that .ci/with-postgres starts, as one test's own server sees it. Name such tests {@code Postgres*IT}. */
public final class Postgres {
    /** For {@code @EnabledIfEnvironmentVariable}. */
    public static final String URL = "CALLSIGN_TEST_POSTGRES";

    private final String server = "sip:controlling-" + UUID.randomUUID() + "@example.org";

    /** A new home for one more node of this server, with the example's users. */
    public Home newNode() {
        return Home.create(Home.SERVER + """
                psi: {controlling: "%s"}
                store: {url: "${env:%s}"}
                """.formatted(server, URL) + Home.EXAMPLE);
    }

    /** How many times the server's lease has been taken. */
    public long epoch() throws SQLException {
        try (Connection connection = DriverManager.getConnection(System.getenv(URL));
                var query = connection.prepareStatement("SELECT epoch FROM callsign_lease WHERE server = ?")) {
            query.setString(1, server);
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
