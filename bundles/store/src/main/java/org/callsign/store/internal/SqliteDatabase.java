package org.callsign.store.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;

/** The embedded database, which one process uses at a time. */
final class SqliteDatabase implements Database {
    /** A backup holds the log open while it runs; afterwards the log shrinks back to this. */
    private static final int LOG_LIMIT_BYTES = 20 << 20;

    /** Four times SQLite's own choice, so that a page which changes often is copied out of the log seldom. */
    private static final int LOG_PAGES = 4000;

    private static final int CACHE_KILOBYTES = 64 * 1024;

    private final Path path;
    private final SqliteFile file;

    SqliteDatabase(Path path) {
        this.path = path;
        file = new SqliteFile(path);
    }

    @Override
    public Closeable open(NodeRoleListener role) throws IOException {
        Closeable lock = lock();
        ReconnectingConnection writer = new ReconnectingConnection(file.toString(), this::connectToWrite);
        try {
            writer.run(Connection::commit);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
        role.serve(new SqliteStore(file, writer));
        return () -> {
            try (lock;
                    writer) {
                role.stopServing();
            }
        };
    }

    @Override
    public void copyTo(Sink sink) throws IOException {
        file.copyTo(sink);
    }

    @Override
    public long restore(StoreRows backup, boolean replace) throws IOException {
        Closeable lock = lock();
        try (lock;
                ReconnectingConnection writer = new ReconnectingConnection(file.toString(), this::connectToWrite)) {
            writer.run(connection -> {
                if (!replace && Sql.finds(connection, "SELECT 1 FROM state LIMIT 1")) {
                    throw Database.notEmpty(file.toString());
                }
                Sql.execute(connection, "DELETE FROM state");
            });
            return SqliteFile.fill(writer, backup);
        }
    }

    private Closeable lock() throws IOException {
        return FileLocks.take(Path.of(path + ".lock"), path);
    }

    Connection connectToWrite() throws SQLException, IOException {
        if (Files.notExists(path)) {
            SqliteFile.create(path, sink -> {});
        }
        Connection connection = file.connect();
        try {
            Sql.execute(connection, "PRAGMA journal_mode = WAL");
            Sql.execute(connection, "PRAGMA journal_size_limit = " + LOG_LIMIT_BYTES);
            Sql.execute(connection, "PRAGMA cache_size = -" + CACHE_KILOBYTES);
            Sql.execute(connection, "PRAGMA wal_autocheckpoint = " + LOG_PAGES);
            connection.setAutoCommit(false);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }
}
