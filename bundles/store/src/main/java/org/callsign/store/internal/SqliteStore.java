package org.callsign.store.internal;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.function.BiConsumer;
import org.callsign.kernel.Store;
import org.sqlite.SQLiteErrorCode;

/** The store on SQLite, with a write-ahead log that is synced at every commit. */
final class SqliteStore implements Store {
    private final SqliteFile file;
    private final ReconnectingConnection writer;

    SqliteStore(SqliteFile file, ReconnectingConnection writer) {
        this.file = file;
        this.writer = writer;
    }

    @Override
    public void read(String table, BiConsumer<String, String> reader) throws IOException {
        file.select(
                row -> reader.accept(row.getString(1), row.getString(2)),
                "SELECT key, value FROM state WHERE tbl = ?",
                table);
    }

    @Override
    public void commit(List<Write> writes) throws IOException {
        try {
            writer.run(connection -> {
                SqliteFile.write(connection, writes);
                connection.commit();
            });
        } catch (IOException e) {
            throw new RefusedRows(SqliteStore::isAboutData, this::dryRun).explain(e, writes);
        }
    }

    private void dryRun(List<Write> writes) throws IOException {
        writer.run(connection -> {
            SqliteFile.write(connection, writes);
            connection.rollback();
        });
    }

    private static boolean isAboutData(SQLException e) {
        return e.getErrorCode() == SQLiteErrorCode.SQLITE_TOOBIG.code
                || e.getErrorCode() == SQLiteErrorCode.SQLITE_CONSTRAINT.code;
    }
}
