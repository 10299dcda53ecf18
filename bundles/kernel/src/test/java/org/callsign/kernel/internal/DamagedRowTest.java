package org.callsign.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Store;
import org.callsign.kernel.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedRowTest {
    record Row(UserId user, List<Uri> groups) {}

    record Unwritable(Object value) {}

    private static final Row ANN = new Row(UserId.of("sip:ann@x.org"), List.of());

    private final LoopEngineFixture fixture = new LoopEngineFixture();
    private final BundleLoop loop = fixture.bundle();
    private final Table<Row> table = loop.table("rows", Row.class);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "{}",
                "[]",
                "{\"user\":",
                "{\"user\":\"sip:ben@x.org\"}",
                "{\"user\":\"no uri\",\"groups\":[]}",
                "{\"user\":\"sip:ben@x.org\",\"groups\":[null]}",
                "{\"user\":\"sip:ben@x.org\",\"groups\":[]}}"
            })
    void aRowThatCannotBeReadIsSetAsideAndNamed(String text) {
        fixture.rows.putAll(Map.of("ann", RowJsonCodec.write(ANN), "ben", text));

        assertThat(table.load()).containsExactly(ANN);
        fixture.run();
        fixture.sync();

        assertThat(messages()).singleElement().asString().startsWith("row ben of table rows is damaged");
        assertThat(fixture.commits.get(0))
                .containsExactly(
                        new Store.Write("rows", "ben", Optional.empty()),
                        new Store.Write(
                                "set-aside",
                                "rows ben",
                                Optional.of(RowJsonCodec.write(new StoredTable.RowText("ben", text)))));
    }

    @Test
    void aRowThatItsBundleCannotRestoreIsSetAsideToo() {
        fixture.rows.put("ann", RowJsonCodec.write(ANN));

        table.restore(row -> row.groups().get(0));

        assertThat(messages()).singleElement().asString().startsWith("row ann of table rows is damaged");
    }

    @Test
    void aRowUnderAnotherKeyThanItsOwnIsSetAside() {
        fixture.rows.putAll(Map.of("sip:ann@x.org", RowJsonCodec.write(ANN), "sip:ben@x.org", RowJsonCodec.write(ANN)));

        assertThat(table.keyedBy(row -> row.user().toString()).load()).containsExactly(ANN);
        assertThat(messages()).singleElement().asString().startsWith("row sip:ben@x.org of table rows is damaged");
    }

    @Test
    void manyDamagedRowsAreOneFault() {
        IntStream.range(0, 8).forEach(key -> fixture.rows.put("k" + key, "{"));

        assertThat(table.load()).isEmpty();
        assertThat(messages()).singleElement().asString().startsWith("row k0, k1, k2, k3, k4 and 3 more of table rows");
    }

    @Test
    void rowsThatCannotBeWrittenHoldUpNoOther() {
        fixture.refusedKey = "refused";
        loop.run(() -> {
            loop.table("other", Unwritable.class).put("odd", new Unwritable(new Object()));
            table.put("refused", ANN);
            table.put("ann", ANN);
        });
        fixture.run();
        fixture.sync();

        assertThat(fixture.rows).containsOnlyKeys("ann");
        assertThat(loop.writable()).isTrue();
        assertThat(messages())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("row odd of table other is not stored"),
                        second -> assertThat(second).startsWith("row refused of table rows is not stored"));
    }

    private List<String> messages() {
        return loop.faults().current().stream().map(Fault::message).toList();
    }
}
