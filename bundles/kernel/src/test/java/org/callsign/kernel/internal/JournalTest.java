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

    private final LoopEngineFixture fixture = new LoopEngineFixture();
    private final BundleLoop loop = fixture.bundle();
    private final Table<Row> table = loop.table("rows", Row.class);
    private final List<String> sent = new ArrayList<>();

    private void change(String key, Row row) {
        loop.execute(() -> {
            loop.afterCommit(() -> sent.add(key));
            table.put(key, row);
        });
        fixture.run();
    }

    @Test
    void holdsAMessageUntilTheWritesOfItsStepAreDurable() {
        change("ann", ANN);
        assertThat(sent).isEmpty();

        fixture.sync();
        assertThat(sent).containsExactly("ann");
    }

    @Test
    void storesARecordAsItsComponents() {
        change("ann", ANN);
        fixture.sync();
        change("ben", BEN);
        fixture.sync();

        assertThat(fixture.rows.values())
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
        fixture.sync();
        assertThat(sent).containsExactly("first");

        fixture.sync();
        assertThat(sent).containsExactly("first", "second", "third", "third");
        assertThat(fixture.commits).extracting(List::size).containsExactly(1, 2);
    }

    @Test
    void aMessageWithoutWritesWaitsOnlyForThoseItMightReveal() {
        loop.execute(() -> loop.afterCommit(() -> sent.add("idle")));
        fixture.run();
        change("ann", ANN);
        loop.execute(() -> loop.afterCommit(() -> sent.add("notify")));
        fixture.run();
        assertThat(sent).containsExactly("idle");

        fixture.sync();
        assertThat(sent).containsExactly("idle", "ann", "notify");
    }

    @Test
    void retriesAFailedCommitWithItsMessagesHeld() {
        fixture.full = true;
        change("ann", ANN);
        fixture.sync();
        assertThat(loop.writable()).isFalse();
        assertThat(sent).isEmpty();

        fixture.full = false;
        fixture.pass(Duration.ofSeconds(1));
        fixture.sync();
        assertThat(loop.writable()).isTrue();
        assertThat(sent).containsExactly("ann");
    }

    @Test
    void aDiskThatHangsCountsAsFailing() {
        change("ann", ANN);
        fixture.pass(Duration.ofSeconds(1));
        assertThat(loop.writable()).isTrue();

        fixture.pass(Duration.ofSeconds(10));
        assertThat(loop.writable()).isFalse();
    }

    @Test
    void anUpdatedBundleSeesTheWritesOfTheOneBefore() {
        change("gone", ANN);
        fixture.sync();
        change("ann", ANN);
        change("ben", BEN);
        loop.run(() -> table.remove("gone"));
        loop.close();

        assertThat(fixture.bundle().table("rows", Row.class).load()).containsExactly(ANN, BEN);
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
        fixture.rows.put("1", "{\"user\":");

        assertThat(table.load()).hasSize(stored.size() - 1);
        assertThat(loop.faults().current()).singleElement().asString().contains("row 1 of table rows is damaged");
    }

    private List<Row> storeLargeTable() {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i <= 2 * StoredTable.READ_TOGETHER; i++) {
            Row row = new Row(UserId.of("sip:user" + i + "@x.org"), BEN.until(), BEN.groups());
            fixture.rows.put(String.valueOf(i), RowJsonCodec.write(row));
            rows.add(row);
        }
        return rows;
    }
}
