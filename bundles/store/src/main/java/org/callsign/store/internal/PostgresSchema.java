package org.callsign.store.internal;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;

/** The tables that all the servers in one PostgreSQL database share. */
final class PostgresSchema {
    /** An advisory lock of our own, so that nodes which start together create the tables once. */
    private static final long CREATION_LOCK = 0x4353474EL;

    // The unique key on a lease makes a change of epoch or writer wait for the commits that rely on it, while a
    // renewal does not. A row is found by its key's digest because an index cannot hold a long key.
    private static final String CREATE = """
            CREATE TABLE callsign_format (version integer NOT NULL);
            CREATE TABLE callsign_lease (
                server text PRIMARY KEY,
                epoch bigint NOT NULL DEFAULT 0,
                writer bigint NOT NULL DEFAULT 0,
                expires timestamptz NOT NULL DEFAULT '-infinity',
                standby_until timestamptz NOT NULL DEFAULT '-infinity',
                UNIQUE (server, epoch, writer));
            CREATE TABLE callsign_state (
                server text NOT NULL,
                tbl text NOT NULL,
                digest bytea NOT NULL,
                key text NOT NULL,
                value text NOT NULL,
                PRIMARY KEY (server, tbl, digest)) WITH (fillfactor = 80)""";

    private PostgresSchema() {}

    /** Creates what is missing for a server, or refuses the database untouched. */
    static void prepare(Connection connection, String store, String server) throws SQLException, IOException {
        PostgresTransaction.begin(connection);
        if (!Sql.finds(connection, "SELECT 1 WHERE current_setting('server_encoding') IN ('UTF8', 'SQL_ASCII')")) {
            throw new IOException(store + " cannot hold every user's text; create the database with ENCODING 'UTF8'");
        }
        Sql.execute(connection, "SELECT pg_advisory_xact_lock(?)", CREATION_LOCK);
        if (!exists(connection)) {
            Sql.execute(connection, CREATE);
            Sql.execute(connection, "INSERT INTO callsign_format VALUES (?)", StoreFormat.CURRENT);
        }
        check(connection, store);
        Sql.execute(connection, "INSERT INTO callsign_lease (server) VALUES (?) ON CONFLICT DO NOTHING", server);
        connection.commit();
    }

    /** Fails unless the database holds a store of a format that we read. */
    static void check(Connection connection, String store) throws SQLException, IOException {
        if (!exists(connection)) {
            throw new IOException(store + " holds no Callsign store");
        }
        StoreFormat.check(
                Sql.number(connection, "SELECT max(version) FROM callsign_format")
                        .orElseThrow(),
                store);
    }

    private static boolean exists(Connection connection) throws SQLException {
        return Sql.finds(connection, """
                SELECT 1 FROM pg_tables WHERE tablename = 'callsign_format' AND schemaname = ANY (current_schemas(false))""");
    }
}
