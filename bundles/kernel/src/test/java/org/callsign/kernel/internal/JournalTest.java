package org.callsign.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Table;
import org.junit.jupiter.api.Test;

class JournalTest {
    record Row(UserId user, Optional<Instant> until, List<Uri> groups) {
        public boolean isEmpty() {
            return groups.isEmpty();
        }
    }

    private static final Row ANN = new Row(UserId.of("sip:ann@x.org"), Optional.empty(), List.of());
    private static final Row BEN =
            new Row(UserId.of("sip:ben@x.org"), Optional.of(Instant.EPOCH), List.of(Uri.of("sip:fire@x.org")));

    private final Bench bench = new Bench();
    private final BundleLoop loop = bench.bundle();
    private final Table<Row> table = loop.table("rows", Row.class);
    private final List<String> sent = new ArrayList<>();

    private void change(String key, Row row) {
        loop.execute(() -> {
            loop.afterCommit(() -> sent.add(key));
            table.put(key, row);
        });
        bench.run();
    }

    @Test
    void holdsAMessageUntilTheWritesOfItsStepAreDurable() {
        change("ann", ANN);
        assertThat(sent).isEmpty();

        bench.sync();
        assertThat(sent).containsExactly("ann");
    }

    @Test
    void storesARecordAsItsComponents() {
        change("ann", ANN);
        bench.sync();
        change("ben", BEN);
        bench.sync();

        assertThat(bench.rows.values())
                .containsExactly(
                        "{\"user\":\"sip:ann@x.org\",\"groups\":[]}",
                        "{\"user\":\"sip:ben@x.org\",\"until\":\"1970-01-01T00:00:00Z\",\"groups\":[\"sip:fire@x.org\"]}");
        assertThat(table.load()).containsExactly(ANN, BEN);
    }

    @Test
    void commitsTogetherWhatGatheredDuringASync() {
        change("first", ANN);
        change("second", ANN);
        change("third", ANN);
        change("third", BEN);
        bench.sync();
        assertThat(sent).containsExactly("first");

        bench.sync();
        assertThat(sent).containsExactly("first", "second", "third", "third");
        assertThat(bench.commits).extracting(List::size).containsExactly(1, 2);
    }

    @Test
    void aMessageWithoutWritesWaitsOnlyForThoseItMightReveal() {
        loop.execute(() -> loop.afterCommit(() -> sent.add("idle")));
        bench.run();
        change("ann", ANN);
        loop.execute(() -> loop.afterCommit(() -> sent.add("notify")));
        bench.run();
        assertThat(sent).containsExactly("idle");

        bench.sync();
        assertThat(sent).containsExactly("idle", "ann", "notify");
    }

    @Test
    void retriesAFailedCommitWithItsMessagesHeld() {
        bench.full = true;
        change("ann", ANN);
        bench.sync();
        assertThat(loop.writable()).isFalse();
        assertThat(sent).isEmpty();

        bench.full = false;
        bench.pass(Duration.ofSeconds(1));
        bench.sync();
        assertThat(loop.writable()).isTrue();
        assertThat(sent).containsExactly("ann");
    }

    @Test
    void aDiskThatHangsCountsAsFailing() {
        change("ann", ANN);
        bench.pass(Duration.ofSeconds(1));
        assertThat(loop.writable()).isTrue();

        bench.pass(Duration.ofSeconds(10));
        assertThat(loop.writable()).isFalse();
    }

    @Test
    void anUpdatedBundleSeesTheWritesOfTheOneBefore() {
        change("gone", ANN);
        bench.sync();
        change("ann", ANN);
        change("ben", BEN);
        loop.run(() -> table.remove("gone"));
        loop.close();

        assertThat(bench.bundle().table("rows", Row.class).load()).containsExactly(ANN, BEN);
    }

    @Test
    void aLargeTableIsLoadedWhole() {
        List<Row> stored = storeLargeTable();

        assertThat(table.load()).hasSameSizeAs(stored);
        assertThat(Set.copyOf(table.load())).isEqualTo(Set.copyOf(stored));
    }

    @Test
    void aDamagedRowOfALargeTableIsNamed() {
        List<Row> stored = storeLargeTable();
        bench.rows.put("1", "{\"user\":");

        assertThat(table.load()).hasSize(stored.size() - 1);
        assertThat(loop.faults().current()).singleElement().asString().contains("row 1 of table rows is damaged");
    }

    private List<Row> storeLargeTable() {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i <= 2 * StoredTable.READ_TOGETHER; i++) {
            Row row = new Row(UserId.of("sip:user" + i + "@x.org"), BEN.until(), BEN.groups());
            bench.rows.put(String.valueOf(i), Rows.write(row));
            rows.add(row);
        }
        return rows;
    }
}
