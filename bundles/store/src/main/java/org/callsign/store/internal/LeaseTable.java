package org.callsign.store.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.OptionalLong;

/**
 * The statements on a server's lease. Each commits by itself, so a frozen node holds no lock, and each reads the
 * database's clock, so the nodes' clocks need not agree.
 */
final class LeaseTable {
    private static final String LATER = "clock_timestamp() + ? * interval '1 millisecond'";

    private LeaseTable() {}

    /** What came of a renewal. */
    enum Renewal {
        ALONE,
        WITH_STANDBY,
        LOST
    }

    /** Takes the lease if it has run out, and returns the new epoch. */
    static OptionalLong take(Connection connection, String server, Duration length) throws SQLException {
        return PostgresTransaction.run(
                connection,
                "UPDATE callsign_lease SET epoch = epoch + 1, standby_until = '-infinity', expires = " + LATER
                        + " WHERE server = ? AND expires <= clock_timestamp() RETURNING epoch",
                length.toMillis(),
                server);
    }

    /** Tells the node in charge that, for this long, it has a standby. */
    static void standBy(Connection connection, String server, Duration length) throws SQLException {
        PostgresTransaction.run(
                connection,
                "UPDATE callsign_lease SET standby_until = " + LATER + " WHERE server = ? RETURNING epoch",
                length.toMillis(),
                server);
    }

    /** Extends the lease, even one that has run out, unless it has been taken since. */
    static Renewal renew(Connection connection, String server, long epoch, Duration length) throws SQLException {
        OptionalLong standby = PostgresTransaction.run(
                connection,
                "UPDATE callsign_lease SET expires = " + LATER
                        + " WHERE server = ? AND epoch = ? RETURNING (standby_until > clock_timestamp())::int",
                length.toMillis(),
                server,
                epoch);
        if (standby.isEmpty()) {
            return Renewal.LOST;
        }
        return standby.getAsLong() == 0 ? Renewal.ALONE : Renewal.WITH_STANDBY;
    }
}
