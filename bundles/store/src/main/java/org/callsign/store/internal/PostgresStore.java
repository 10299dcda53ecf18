package org.callsign.store.internal;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.BiConsumer;
import org.callsign.kernel.Store;
import org.jspecify.annotations.Nullable;

/** The store on PostgreSQL for one epoch of the lease. Once another node has taken over, no write of this one lands. */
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
    private @Nullable Fence fence;

    PostgresStore(PostgresDatabase database, Lease lease) {
        this.database = database;
        this.lease = lease;
        writer = database.link(PostgresDatabase.TIMEOUT);
    }

    /**
     * The right to write. The epoch shuts out earlier nodes. The writer shuts out this node's earlier connections, so
     * a commit that timed out cannot land on top of later ones.
     */
    record Fence(String server, long epoch, long writer) {
        static Fence claim(Connection connection, String server, long epoch) throws SQLException, IOException {
            String claim =
                    "UPDATE callsign_lease SET writer = writer + 1 WHERE server = ? AND epoch = ? RETURNING writer";
            return new Fence(
                    server,
                    epoch,
                    PostgresTransaction.run(connection, claim, server, epoch).orElseThrow(Fence::refusal));
        }

        void write(Connection connection, List<Write> writes) throws SQLException, IOException {
            PostgresTransaction.run(connection, WRITE, parameters(writes)).orElseThrow(Fence::refusal);
        }

        void rehearse(Connection connection, List<Write> writes) throws SQLException, IOException {
            PostgresTransaction.rehearse(connection, WRITE, parameters(writes)).orElseThrow(Fence::refusal);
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
            throw Fence.refusal();
        }
        try {
            writer.run(connection -> {
                Fence claimed = fence != null ? fence : claim(connection);
                fence = null;
                claimed.write(connection, writes);
                fence = claimed;
            });
        } catch (IOException e) {
            throw new RefusedRows(PostgresStore::isAboutData, this::rehearse).explain(e, writes);
        }
    }

    private void rehearse(List<Write> writes) throws IOException {
        writer.run(connection -> claim(connection).rehearse(connection, writes));
    }

    private Fence claim(Connection connection) throws SQLException, IOException {
        return Fence.claim(connection, database.server(), lease.epoch());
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
