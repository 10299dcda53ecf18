package org.callsign.store.internal;

import java.io.Closeable;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import org.callsign.kernel.Store.Write;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;

/** One server's rows in a PostgreSQL database. */
final class PostgresDatabase implements Database {
    static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final StoreSettings settings;
    private final String url;

    PostgresDatabase(StoreSettings settings) {
        this.settings = settings;
        url = settings.url();
        if (!url.startsWith("jdbc:postgresql:") || location().contains("@") || Driver.parseURL(url, null) == null) {
            throw new IllegalArgumentException(
                    "store.url must look like jdbc:postgresql://host:5432/database; leave it out to use SQLite");
        }
    }

    @Override
    public Closeable open(NodeRoleListener role) throws IOException {
        prepare();
        return ClusterNode.start(this, settings, role);
    }

    @Override
    public void copyTo(Sink sink) throws IOException {
        try (ReconnectingConnection db = newConnection(TIMEOUT)) {
            db.run(connection -> {
                PostgresSchema.check(connection, toString());
                if (!Sql.finds(connection, "SELECT 1 FROM callsign_lease WHERE server = ?", server())) {
                    throw new IOException(this + " holds nothing for " + server());
                }
            });
        }
        select(
                row -> sink.accept(new Write(
                        row.getString(1),
                        PostgresStore.unescape(row.getString(2)),
                        Optional.of(PostgresStore.unescape(row.getString(3))))),
                "SELECT tbl, key, value FROM callsign_state WHERE server = ?",
                server());
    }

    @Override
    public long restore(StoreRows backup, boolean replace) throws IOException {
        prepare();
        try (ReconnectingConnection db = newConnection(Duration.ofMinutes(10))) {
            PostgresStore.FencingToken fence = db.get(connection -> {
                PostgresTransaction.begin(connection);
                // The lease is taken with a length of zero: its row stays locked until the restore commits.
                long epoch = LeaseTable.take(connection, server(), Duration.ZERO)
                        .orElseThrow(() -> new IOException(
                                "a node of " + server() + " is running on " + this + "; stop every node first"));
                if (!replace
                        && Sql.finds(connection, "SELECT 1 FROM callsign_state WHERE server = ? LIMIT 1", server())) {
                    throw Database.notEmpty(toString());
                }
                Sql.execute(connection, "DELETE FROM callsign_state WHERE server = ?", server());
                return PostgresStore.FencingToken.acquire(connection, server(), epoch);
            });
            long count = RowBatcher.copy(backup, batch -> db.run(connection -> fence.write(connection, batch)));
            db.run(Connection::commit);
            return count;
        }
    }

    String server() {
        return settings.server();
    }

    /** Runs a query on a connection of its own, in a transaction so that the rows come a few at a time. */
    void select(Sql.RowReader reader, String sql, Object... parameters) throws IOException {
        try (ReconnectingConnection db = newConnection(TIMEOUT)) {
            db.run(connection -> {
                PostgresTransaction.begin(connection);
                Sql.each(connection, reader, sql, parameters);
                // A pooler closes a session that is left within a transaction.
                connection.commit();
            });
        }
    }

    /** A connection with this timeout for connecting and for each response. */
    ReconnectingConnection newConnection(Duration timeout) {
        return new ReconnectingConnection(toString(), () -> connect(timeout));
    }

    private void prepare() throws IOException {
        try (ReconnectingConnection db = newConnection(TIMEOUT)) {
            db.run(connection -> PostgresSchema.prepare(connection, toString(), server()));
        }
    }

    private Connection connect(Duration timeout) throws SQLException {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setApplicationName("callsign");
        source.setUrl(url);
        settings.user().ifPresent(source::setUser);
        settings.password().ifPresent(source::setPassword);
        int seconds = (int) Math.max(1, timeout.toSeconds());
        source.setConnectTimeout(seconds);
        source.setSocketTimeout(seconds);
        if (source.getServerNames().length > 1 && !url.matches(".*[?&]targetServerType=.*")) {
            source.setTargetServerType("primary");
        }
        Connection connection = source.getConnection();
        try {
            PostgresTransaction.configure(connection);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** The URL without its options, which may hold a password. */
    private String location() {
        return url.replaceFirst("\\?.*", "");
    }

    @Override
    public String toString() {
        return location();
    }
}
