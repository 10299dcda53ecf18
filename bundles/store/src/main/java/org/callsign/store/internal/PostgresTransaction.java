package org.callsign.store.internal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.OptionalLong;
import org.postgresql.PGConnection;

/**
 * Runs transactions with synchronous commit and READ COMMITTED, whatever the database's defaults. So a commit is on
 * disk when it returns, and the fencing check sees the latest epoch. A direct connection sets both once. Behind a
 * pooler each transaction sets it, because the next may run in another session.
 */
final class PostgresTransaction {
    // The result has a fixed size, so the driver sends the statements after it without waiting.
    private static final String DURABLE = """
            SELECT length(set_config('synchronous_commit', 'on', true))
            WHERE current_setting('synchronous_commit') = 'off'""";
    private static final String BEGIN = "BEGIN ISOLATION LEVEL READ COMMITTED; " + DURABLE + "; ";

    private PostgresTransaction() {}

    /** Sets up a new connection. One that may be pooled is left with a prepare threshold of zero. */
    static void configure(Connection connection) throws SQLException {
        PGConnection session = connection.unwrap(PGConnection.class);
        int prepareThreshold = session.getPrepareThreshold();
        // Behind a pooler, a statement that is prepared in one transaction is unknown to the next.
        session.setPrepareThreshold(0);
        // A pooler reports a process ID of its own making.
        if (Sql.number(connection, "SELECT pg_backend_pid()").orElseThrow() == session.getBackendPID()) {
            session.setPrepareThreshold(prepareThreshold);
            Sql.execute(connection, """
                    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
                    SET default_transaction_isolation = 'read committed'""");
        }
    }

    /** Starts a transaction of several round trips, which the caller commits. */
    static void begin(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        Sql.execute(connection, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; " + DURABLE);
    }

    /**
     * Runs a statement that gives at most one number. Unless a transaction has begun, it has its own, in one round
     * trip, so a node that freezes leaves none open.
     */
    static OptionalLong run(Connection connection, String sql, Object... parameters) throws SQLException {
        boolean mayBePooled = connection.unwrap(PGConnection.class).getPrepareThreshold() == 0;
        return mayBePooled && connection.getAutoCommit()
                ? inOneRoundTrip(connection, BEGIN + sql + "; COMMIT", parameters)
                : Sql.number(connection, sql, parameters);
    }

    /** Runs a statement as {@link #run} does, and rolls it back. */
    static OptionalLong dryRun(Connection connection, String sql, Object... parameters) throws SQLException {
        return inOneRoundTrip(connection, BEGIN + sql + "; ROLLBACK", parameters);
    }

    private static OptionalLong inOneRoundTrip(Connection connection, String statements, Object... parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(statements)) {
            Sql.bind(statement, parameters);
            statement.execute();
            // Past the results of the two statements of BEGIN.
            statement.getMoreResults();
            statement.getMoreResults();
            try (ResultSet rows = statement.getResultSet()) {
                return rows.next() ? OptionalLong.of(rows.getLong(1)) : OptionalLong.empty();
            }
        }
    }
}
