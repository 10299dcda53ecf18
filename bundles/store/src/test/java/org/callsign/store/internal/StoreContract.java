package org.callsign.store.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.kernel.RowRefusedException;
import org.callsign.kernel.Store;
import org.callsign.kernel.Store.Write;
import org.callsign.store.Backups;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every database must do. */
abstract class StoreContract {
    @TempDir
    Path folder;

    Map<String, String> configuration;
    Closeable node;
    Store store;

    abstract Map<String, String> newDatabase() throws Exception;

    abstract void sql(String statement) throws Exception;

    /** Makes the database refuse any row with the key "poison", until the result is closed. */
    abstract AutoCloseable refusePoison() throws Exception;

    abstract void refuseEveryRow() throws Exception;

    abstract void setFormat(int format) throws Exception;

    @BeforeEach
    void create() throws Exception {
        configuration = newDatabase();
        open();
    }

    @AfterEach
    void close() throws IOException {
        if (node != null) {
            node.close();
            node = null;
        }
    }

    void open() throws IOException {
        RecordingRoleListener role = new RecordingRoleListener();
        node = StoreSettings.of(configuration).database().open(role);
        store = role.awaitStore();
    }

    static Write put(String key, String value) {
        return new Write("t", key, Optional.of(value));
    }

    static Write remove(String key) {
        return new Write("t", key, Optional.empty());
    }

    static Map<String, String> rows(Store store, String table) throws IOException {
        Map<String, String> rows = new HashMap<>();
        store.read(table, rows::put);
        return rows;
    }

    Map<String, String> rows() throws IOException {
        return rows(store, "t");
    }

    @Test
    void keepsWhatWasCommittedAcrossARestart() throws IOException {
        store.commit(List.of(put("a", "1"), put("b", "2"), new Write("other", "a", Optional.of("3"))));
        store.commit(List.of(put("a", "4"), remove("b"), remove("never there")));
        store.commit(List.of());
        close();
        open();
        assertThat(rows()).isEqualTo(Map.of("a", "4"));
        assertThat(rows(store, "other")).isEqualTo(Map.of("a", "3"));
        assertThat(rows(store, "unknown")).isEmpty();
        assertThat(store.inCharge()).isTrue();
    }

    @Test
    void theLastWriteToAKeyWins() throws IOException {
        store.commit(List.of(put("a", "1"), remove("a"), remove("b"), put("b", "2"), put("c", "3"), put("c", "4")));
        assertThat(rows()).isEqualTo(Map.of("b", "2", "c", "4"));
    }

    @Test
    void anyTextStaysAsItWas() throws IOException {
        String incompressible =
                new Random(1).ints(3000).mapToObj(Integer::toHexString).collect(joining());
        Map<String, String> rows = Stream.of(
                        "",
                        "NULL",
                        "'); DROP TABLE state; --",
                        "{\"a\\\",b}",
                        "żółć 🚒\r\n",
                        "a\0b",
                        "a\0c",
                        "\1" + "0",
                        "\1\0" + "1",
                        "007",
                        "7",
                        incompressible)
                .collect(Collectors.toMap(text -> text, text -> text));
        store.commit(rows.keySet().stream().map(text -> put(text, text)).toList());
        assertThat(rows()).isEqualTo(rows);
    }

    @Test
    void aFailedCommitLeavesNothingAndCanBeTriedAgain() throws Exception {
        store.commit(List.of(put("old", "1")));
        List<Write> writes = List.of(put("a", "1"), remove("old"), put("poison", "2"));
        try (AutoCloseable refusal = refusePoison()) {
            assertThatThrownBy(() -> store.commit(writes)).isInstanceOf(IOException.class);
            assertThat(rows()).isEqualTo(Map.of("old", "1"));
        }
        store.commit(writes);
        assertThat(rows()).isEqualTo(Map.of("a", "1", "poison", "2"));
    }

    @Test
    void namesTheOneRowThatTheDatabaseRefuses() throws Exception {
        List<Write> good =
                IntStream.range(0, 20).mapToObj(i -> put("k" + i, "1")).toList();
        try (AutoCloseable refusal = refusePoison()) {
            for (int place : new int[] {0, 7, 20}) {
                List<Write> writes = new ArrayList<>(good);
                writes.add(place, put("poison", "1"));

                assertThatThrownBy(() -> store.commit(writes))
                        .isInstanceOfSatisfying(
                                RowRefusedException.class,
                                refused -> assertThat(refused.key()).isEqualTo("poison"));
                assertThat(rows()).isEmpty();
            }
            store.commit(good);
        }

        assertThat(rows()).hasSize(20);
    }

    @Test
    void blamesNoRowWhenTheDatabaseRefusesThemAll() throws Exception {
        refuseEveryRow();

        assertThatThrownBy(() -> store.commit(List.of(put("a", "1"), put("b", "2"))))
                .isExactlyInstanceOf(IOException.class);
    }

    @Test
    void aReadSeesASnapshotAndDoesNotBlockACommit() throws IOException {
        commitGeneration("old");
        List<String> seen = new ArrayList<>();
        store.read("t", (key, value) -> {
            if (seen.isEmpty()) {
                CompletableFuture.runAsync(() -> commitGeneration("new"))
                        .orTimeout(30, TimeUnit.SECONDS)
                        .join();
            }
            seen.add(value);
        });
        assertThat(seen).hasSize(2500).containsOnly("old");
        assertThat(rows().values()).hasSize(2500).containsOnly("new");
    }

    private void commitGeneration(String value) {
        try {
            store.commit(
                    IntStream.range(0, 2500).mapToObj(i -> put("k" + i, value)).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void aClosedStoreTakesNoWrites() throws IOException {
        close();
        assertThatThrownBy(() -> store.commit(List.of(put("a", "1")))).isInstanceOf(IOException.class);
    }

    @Test
    void aNewerFormatIsRefusedAndKept() throws Exception {
        store.commit(List.of(put("a", "1")));
        close();
        setFormat(2);
        assertThatThrownBy(this::open).hasMessageContaining("has format 2").hasMessageContaining("newer Callsign");
        assertThatThrownBy(() -> Backups.backup(configuration, folder.resolve("b")))
                .hasMessageContaining("has format 2");
        assertThatThrownBy(() -> Backups.restore(configuration, formatOne(), true))
                .hasMessageContaining("has format 2");
        setFormat(1);
        open();
        assertThat(rows()).isEqualTo(Map.of("a", "1"));
    }

    @Test
    void aBackupTakenWhileRunningRestoresThatMoment() throws IOException {
        commitGeneration("before\0");
        Path backup = folder.resolve("backup");
        assertThat(Backups.backup(configuration, backup)).isEqualTo(2500);
        store.commit(List.of(put("later", "1"), remove("k1")));
        close();
        assertThat(Backups.restore(configuration, backup, true)).isEqualTo(2500);
        open();
        assertThat(rows().values()).hasSize(2500).containsOnly("before\0");
    }

    @Test
    void aBackupOverwritesNothing() throws IOException {
        Path taken = Files.writeString(folder.resolve("taken"), "mine");
        assertThatThrownBy(() -> Backups.backup(configuration, taken)).hasMessageContaining("already exists");
        assertThat(taken).hasContent("mine");
    }

    @Test
    void aRestoreThatIsRefusedChangesNothing() throws IOException {
        store.commit(List.of(put("a", "1")));
        Path backup = formatOne();
        assertThatThrownBy(() -> Backups.restore(configuration, backup, true)).hasMessageContaining("stop");
        close();
        assertThatThrownBy(() -> Backups.restore(configuration, backup, false)).hasMessageContaining("--replace");
        Path junk = Files.writeString(folder.resolve("junk"), "not a database, though long enough to have a header");
        assertThatThrownBy(() -> Backups.restore(configuration, junk, true)).hasMessageContaining("not a database");
        Path empty = Files.createFile(folder.resolve("empty"));
        assertThatThrownBy(() -> Backups.restore(configuration, empty, true))
                .hasMessageContaining("not a Callsign store");
        assertThatThrownBy(() -> Backups.restore(configuration, folder.resolve("none"), true))
                .hasMessageContaining("does not exist");
        open();
        assertThat(rows()).isEqualTo(Map.of("a", "1"));
    }

    @Test
    void takesInAStoreOfFormatOne() throws IOException {
        close();
        Backups.restore(configuration, formatOne(), false);
        open();
        assertThat(rows(store, "fixture"))
                .isEqualTo(Map.of("sip:ann@example.org", "{\"n\":1}", "sip:zoë@example.org", "{}"));
    }

    /** A stored file of format 1, which every later version must read. */
    Path formatOne() throws IOException {
        try (InputStream fixture = StoreContract.class.getResourceAsStream("/format-1.db")) {
            return Files.write(folder.resolve("format-1.db"), fixture.readAllBytes());
        }
    }
}
