package org.callsign.store.internal;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.BiConsumer;
import org.callsign.kernel.Store;
import org.jspecify.annotations.Nullable;

/**
 * The store on PostgreSQL for one epoch of the lease. Once another node has taken over, this node's writes are refused.
 */
final class PostgresStore implements Store, AutoCloseable {
    private static final String WRITE = """
            WITH lease AS (
                SELECT server FROM callsign_lease WHERE server = ? AND epoch = ? AND writer = ? FOR KEY SHARE
            ), latest AS (
                SELECT DISTINCT ON (tbl, digest) server, tbl, sha256(convert_to(key, 'UTF8')) AS digest, key, value
                FROM lease, unnest(?::text[], ?::text[], ?::text[]) WITH ORDINALITY AS w (tbl, key, value, n)
                ORDER BY tbl, digest, n DESC
            ), put AS (
                INSERT INTO callsign_state SELECT * FROM latest WHERE value IS NOT NULL
                ON CONFLICT (server, tbl, digest) DO UPDATE SET value = excluded.value
            ), removed AS (
                DELETE FROM callsign_state s USING latest w
                WHERE w.value IS NULL AND (s.server, s.tbl, s.digest) = (w.server, w.tbl, w.digest)
            )
            SELECT 1 FROM lease""";

    private final PostgresDatabase database;
    private final Lease lease;
    private final ReconnectingConnection writer;
    private @Nullable FencingToken fence;

    PostgresStore(PostgresDatabase database, Lease lease) {
        this.database = database;
        this.lease = lease;
        writer = database.newConnection(PostgresDatabase.TIMEOUT);
    }

    /**
     * Permits writes. The epoch excludes nodes that held the lease earlier. The writer number excludes this node's
     * earlier connections, so a commit that timed out cannot overwrite later ones.
     */
    record FencingToken(String server, long epoch, long writer) {
        static FencingToken acquire(Connection connection, String server, long epoch) throws SQLException, IOException {
            String sql =
                    "UPDATE callsign_lease SET writer = writer + 1 WHERE server = ? AND epoch = ? RETURNING writer";
            return new FencingToken(
                    server,
                    epoch,
                    PostgresTransaction.run(connection, sql, server, epoch).orElseThrow(FencingToken::refusal));
        }

        void write(Connection connection, List<Write> writes) throws SQLException, IOException {
            PostgresTransaction.run(connection, WRITE, parameters(writes)).orElseThrow(FencingToken::refusal);
        }

        void dryRun(Connection connection, List<Write> writes) throws SQLException, IOException {
            PostgresTransaction.dryRun(connection, WRITE, parameters(writes)).orElseThrow(FencingToken::refusal);
        }

        private Object[] parameters(List<Write> writes) {
            String[] tables = new String[writes.size()];
            String[] keys = new String[writes.size()];
            @Nullable String[] values = new String[writes.size()];
            for (int i = 0; i < tables.length; i++) {
                Write write = writes.get(i);
                tables[i] = write.table();
                keys[i] = escape(write.key());
                values[i] = write.value().map(PostgresStore::escape).orElse(null);
            }
            return new Object[] {server, epoch, writer, tables, keys, values};
        }

        private static IOException refusal() {
            return new IOException("this node no longer holds the lease");
        }
    }

    @Override
    public void read(String table, BiConsumer<String, String> reader) throws IOException {
        database.select(
                row -> reader.accept(unescape(row.getString(1)), unescape(row.getString(2))),
                "SELECT key, value FROM callsign_state WHERE server = ? AND tbl = ?",
                database.server(),
                table);
    }

    @Override
    public void commit(List<Write> writes) throws IOException {
        if (lease.ended()) {
            throw FencingToken.refusal();
        }
        try {
            writer.run(connection -> {
                FencingToken acquired = fence != null ? fence : acquire(connection);
                fence = null;
                acquired.write(connection, writes);
                fence = acquired;
            });
        } catch (IOException e) {
            throw new RefusedRows(PostgresStore::isAboutData, this::dryRun).explain(e, writes);
        }
    }

    private void dryRun(List<Write> writes) throws IOException {
        writer.run(connection -> acquire(connection).dryRun(connection, writes));
    }

    private FencingToken acquire(Connection connection) throws SQLException, IOException {
        return FencingToken.acquire(connection, database.server(), lease.epoch());
    }

    /** The SQLSTATE classes of bad data, a broken constraint and an exceeded limit. */
    private static boolean isAboutData(SQLException e) {
        return String.valueOf(e.getSQLState()).matches("(22|23|54)...");
    }

    @Override
    public boolean inCharge() {
        return lease.inCharge();
    }

    @Override
    public void close() {
        writer.close();
    }

    /** PostgreSQL's text cannot hold U+0000, and a row that it refused would block every later commit. */
    private static String escape(String text) {
        return text.replace("\u0001", "\u00011").replace("\u0000", "\u00010");
    }

    static String unescape(String text) {
        return text.replace("\u00010", "\u0000").replace("\u00011", "\u0001");
    }
}
