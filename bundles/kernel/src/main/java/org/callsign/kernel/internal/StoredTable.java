package org.callsign.kernel.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.kernel.Table;

/** A table whose writes go through the journal. */
final class StoredTable<V extends Record> implements Table<V> {
    /** A large table is decoded on all cores, so many rows at a time. */
    static final int READ_TOGETHER = 4_096;
    /** Keeps the text of damaged rows for an operator to inspect. Callsign never reads it. */
    static final String SET_ASIDE = "set-aside";

    private final LoopEngine engine;
    private final String name;
    private final Class<V> type;
    private final BiPredicate<String, V> hasKey;

    StoredTable(LoopEngine engine, String name, Class<V> type) {
        this(engine, name, type, (key, row) -> true);
    }

    private StoredTable(LoopEngine engine, String name, Class<V> type, BiPredicate<String, V> hasKey) {
        this.hasKey = hasKey;
        this.engine = engine;
        this.name = name;
        this.type = type;
    }

    @Override
    public void restore(Consumer<? super V> restorer) {
        // Taken first: whatever commits after this is either among these or was in the store already.
        Map<String, Optional<Record>> uncommitted =
                engine.call(() -> engine.journal().uncommitted(name));
        List<RowText> unread = new ArrayList<>();
        List<RowText> damaged = new ArrayList<>();
        try {
            engine.journal().store().read(name, (key, json) -> {
                if (!uncommitted.containsKey(key)) {
                    unread.add(new RowText(key, json));
                }
                if (unread.size() == READ_TOGETHER) {
                    damaged.addAll(restore(unread.parallelStream(), restorer));
                    unread.clear();
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException("table " + name + " cannot be read: " + e.getMessage(), e);
        }
        // These go through JSON, because their classes may be those of the bundle before its update.
        uncommitted.forEach(
                (key, row) -> row.ifPresent(value -> unread.add(new RowText(key, RowJsonCodec.write(value)))));
        damaged.addAll(restore(unread.stream(), restorer));
        if (!damaged.isEmpty()) {
            engine.run(() -> damaged.forEach(this::setAside));
        }
    }

    @Override
    public Table<V> keyedBy(Function<? super V, String> key) {
        return new StoredTable<>(
                engine, name, type, (stored, row) -> key.apply(row).equals(stored));
    }

    @Override
    public void put(String key, V row) {
        engine.journal().write(name, key, Optional.of(row));
    }

    @Override
    public void remove(String key) {
        engine.journal().write(name, key, Optional.empty());
    }

    /** Returns the rows that are damaged. */
    private List<RowText> restore(Stream<RowText> rows, Consumer<? super V> restorer) {
        List<RowText> damaged = new ArrayList<>();
        for (DecodedRow<V> row : rows.map(this::decode).toList()) {
            try {
                restorer.accept(row.value().get());
            } catch (RuntimeException e) {
                engine.journal().rowFaults().damaged(name, row.text().key(), e);
                damaged.add(row.text());
            }
        }
        return damaged;
    }

    private DecodedRow<V> decode(RowText text) {
        try {
            V value = RowJsonCodec.read(text.json(), type);
            if (!hasKey.test(text.key(), value)) {
                throw new IllegalArgumentException("its content belongs to another key");
            }
            return new DecodedRow<>(text, () -> value);
        } catch (RuntimeException damage) {
            return new DecodedRow<>(text, () -> {
                throw damage;
            });
        }
    }

    private void setAside(RowText row) {
        remove(row.key());
        engine.journal().write(SET_ASIDE, name + " " + row.key(), Optional.of(row));
    }

    record RowText(String key, String json) {}

    /** @param value throws if the text could not be decoded */
    private record DecodedRow<V>(RowText text, Supplier<V> value) {}
}
