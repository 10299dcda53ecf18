package org.callsign.store.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.callsign.kernel.Store.Write;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** Rows in an SQLite file: a home's store, or a backup. */
public final class SqliteFile implements StoreRows {
    /** "CSGN", which marks the file as ours. */
    private static final int APPLICATION_ID = 0x4353474E;

    private static final String CREATE = """
            CREATE TABLE state (tbl TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (tbl, key))""";
    private static final String PUT = """
            INSERT INTO state VALUES (?, ?, ?) ON CONFLICT (tbl, key) DO UPDATE SET value = excluded.value""";
    private static final String REMOVE = "DELETE FROM state WHERE tbl = ? AND key = ?";

    private final Path path;

    public SqliteFile(Path path) {
        this.path = path;
    }

    /** Makes a file that holds the rows, and returns their number. It appears whole or not at all. */
    public static long create(Path path, StoreRows rows) throws IOException {
        if (Files.notExists(path) && Files.exists(Path.of(path + "-wal"))) {
            // SQLite would play another database's log into the new one.
            throw new IOException(
                    path + "-wal is left from a store that has gone; move it to that store, or delete it");
        }
        Path folder = path.toAbsolutePath().resolveSibling(".");
        Path partial = Files.createTempFile(folder, "callsign", ".partial");
        try {
            long count;
            try (ReconnectingConnection db =
                    new ReconnectingConnection(path.toString(), new SqliteFile(partial)::connectUnchecked)) {
                db.run(connection -> {
                    connection.setAutoCommit(false);
                    Sql.execute(connection, "PRAGMA application_id = " + APPLICATION_ID);
                    Sql.execute(connection, "PRAGMA user_version = " + StoreFormat.CURRENT);
                    Sql.execute(connection, CREATE);
                });
                count = fill(db, rows);
            }
            Files.move(partial, path);
            try (FileChannel entries = FileChannel.open(folder, StandardOpenOption.READ)) {
                entries.force(true);
            }
            return count;
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** Adds the rows to the connection's open transaction, commits it, and returns their number. */
    static long fill(ReconnectingConnection db, StoreRows rows) throws IOException {
        long count = RowBatcher.copy(rows, batch -> db.run(connection -> write(connection, batch)));
        db.run(Connection::commit);
        return count;
    }

    static void write(Connection connection, List<Write> writes) throws SQLException {
        try (PreparedStatement put = connection.prepareStatement(PUT);
                PreparedStatement remove = connection.prepareStatement(REMOVE)) {
            for (Write write : writes) {
                if (write.value().isPresent()) {
                    Sql.bind(put, write.table(), write.key(), write.value().get());
                    put.executeUpdate();
                } else {
                    Sql.bind(remove, write.table(), write.key());
                    remove.executeUpdate();
                }
            }
        }
    }

    @Override
    public void copyTo(Sink sink) throws IOException {
        select(
                row -> sink.accept(new Write(row.getString(1), row.getString(2), Optional.of(row.getString(3)))),
                "SELECT tbl, key, value FROM state");
    }

    /** Runs a query on a connection of its own, so that it neither waits for a commit nor holds one up. */
    void select(Sql.RowReader reader, String sql, Object... parameters) throws IOException {
        try (ReconnectingConnection db = new ReconnectingConnection(toString(), this::connect)) {
            db.run(connection -> Sql.each(connection, reader, sql, parameters));
        }
    }

    /** Opens the file if it is a store of a format that we read. */
    Connection connect() throws SQLException, IOException {
        if (!Files.isRegularFile(path)) {
            throw new IOException(path + " does not exist, or is not a file");
        }
        Connection connection = connectUnchecked();
        try {
            if (Sql.number(connection, "PRAGMA application_id").orElseThrow() != APPLICATION_ID) {
                throw new IOException(path + " is not a Callsign store");
            }
            StoreFormat.check(Sql.number(connection, "PRAGMA user_version").orElseThrow(), toString());
            return connection;
        } catch (SQLException | IOException e) {
            connection.close();
            throw e;
        }
    }

    private Connection connectUnchecked() throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.resetOpenMode(SQLiteOpenMode.CREATE);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setGetGeneratedKeys(false);
        // As a URI, so that a question mark in the path is not read as options.
        return config.createConnection("jdbc:sqlite:" + path.toUri());
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
