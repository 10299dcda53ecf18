package org.callsign.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.callsign.kernel.Store;
import org.callsign.kernel.Store.Write;
import org.junit.jupiter.api.Test;

class SqliteStoreTest extends StoreContract {
    private Path home;
    private Path file;

    @Override
    Map<String, String> newDatabase() {
        home = folder.resolve("a home? #1 100%");
        file = home.resolve("data/callsign.db");
        return Map.of("home", home.toString());
    }

    @Override
    void sql(String statement) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri())) {
            Sql.execute(connection, statement);
        }
    }

    @Override
    AutoCloseable refusePoison() throws SQLException {
        sql("CREATE TRIGGER poison BEFORE INSERT ON state WHEN new.key = 'poison' BEGIN SELECT raise(FAIL, 'no'); END");
        return () -> sql("DROP TRIGGER poison");
    }

    @Override
    void refuseEveryRow() throws SQLException {
        sql("CREATE TRIGGER closed BEFORE INSERT ON state BEGIN SELECT raise(FAIL, 'no'); END");
    }

    @Override
    void setFormat(int format) throws SQLException {
        sql("PRAGMA user_version = " + format);
    }

    @Test
    void aSecondUserOfTheHomeIsRefused() {
        assertThatThrownBy(() -> StoreSettings.of(configuration).database().open(new RecordingRoleListener()))
                .hasMessageContaining(file + " is already in use");
    }

    @Test
    void aUrlPutsTheFileElsewhere() throws IOException {
        close();
        configuration = Map.of("home", home.toString(), "url", "jdbc:sqlite:../fast disk/state.db");
        open();
        assertThat(folder.resolve("fast disk/state.db")).exists();
    }

    @Test
    void theLogOfAStoreThatHasGoneIsNotPlayedIntoANewOne() throws IOException {
        close();
        Files.delete(file);
        Path log = Files.writeString(Path.of(file + "-wal"), "frames");
        assertThatThrownBy(this::open).hasMessageContaining(log + " is left from a store that has gone");
        assertThat(log).hasContent("frames");
        assertThat(file).doesNotExist();
    }

    @Test
    void aNewerFormatKeepsEveryByte() throws Exception {
        close();
        setFormat(2);
        byte[] before = Files.readAllBytes(file);
        assertThatThrownBy(this::open).hasMessageContaining(file.toString());
        assertThat(file).hasBinaryContent(before);
    }

    @Test
    void opensAFileOfFormatOneInPlace() throws IOException {
        close();
        Files.write(file, Files.readAllBytes(formatOne()));
        open();
        assertThat(rows(store, "fixture")).containsEntry("sip:ann@example.org", "{\"n\":1}");
    }

    @Test
    void syncsAWriteAheadLogAtEveryCommit() throws Exception {
        try (Connection connection = new SqliteDatabase(file).connectToWrite()) {
            assertThat(Sql.number(connection, "PRAGMA synchronous")).hasValue(2);
            assertThat(Sql.finds(connection, "SELECT 1 FROM pragma_journal_mode WHERE journal_mode = 'wal'"))
                    .isTrue();
        }
    }

    @Test
    void goesOnWhenAFullDiskHasRoomAgain() throws IOException {
        AtomicBoolean full = new AtomicBoolean(true);
        try (ReconnectingConnection writer = new ReconnectingConnection("test", () -> {
            Connection connection = new SqliteDatabase(file).connectToWrite();
            if (full.get()) {
                Sql.execute(connection, "PRAGMA max_page_count = 5");
            }
            return connection;
        })) {
            Store tight = new SqliteStore(new SqliteFile(file), writer);
            List<Write> writes = List.of(put("small", "1"), put("large", "x".repeat(100_000)));
            assertThatThrownBy(() -> tight.commit(writes)).hasMessageContaining("disk is full");
            assertThat(rows()).isEmpty();
            full.set(false);
            tight.commit(writes);
            assertThat(rows()).containsOnlyKeys("small", "large");
        }
    }
}
