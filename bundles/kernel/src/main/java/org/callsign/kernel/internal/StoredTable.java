package org.callsign.kernel.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.kernel.Table;

/** A table whose writes go through the journal. */
final class StoredTable<V extends Record> implements Table<V> {
    /** A large table is decoded on all cores, so many rows at a time. */
    static final int READ_TOGETHER = 4_096;

    private final Engine engine;
    private final String name;
    private final Class<V> type;

    StoredTable(Engine engine, String name, Class<V> type) {
        this.engine = engine;
        this.name = name;
        this.type = type;
    }

    @Override
    public List<V> load() {
        // Taken first: whatever commits after this is either among these or was in the store already.
        Map<String, Optional<Record>> uncommitted =
                engine.call(() -> engine.journal().uncommitted(name));
        List<V> rows = new ArrayList<>();
        List<Map.Entry<String, String>> unread = new ArrayList<>();
        try {
            engine.journal().store().read(name, (key, json) -> {
                if (!uncommitted.containsKey(key)) {
                    unread.add(Map.entry(key, json));
                }
                if (unread.size() == READ_TOGETHER) {
                    rows.addAll(read(unread.parallelStream()));
                    unread.clear();
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException("table " + name + " cannot be read: " + e.getMessage(), e);
        }
        rows.addAll(read(unread.stream()));
        // By way of JSON, as these may be of the classes of the bundle before its update.
        uncommitted.forEach((key, row) -> row.ifPresent(value -> rows.add(read(key, Rows.write(value)))));
        return rows;
    }

    @Override
    public void put(String key, V row) {
        engine.journal().write(name, key, Optional.of(row));
    }

    @Override
    public void remove(String key) {
        engine.journal().write(name, key, Optional.empty());
    }

    private List<V> read(Stream<Map.Entry<String, String>> rows) {
        return rows.map(row -> read(row.getKey(), row.getValue())).toList();
    }

    private V read(String key, String json) {
        try {
            return Rows.read(json, type);
        } catch (IOException e) {
            throw new UncheckedIOException("row " + key + " of table " + name + " is damaged: " + e.getMessage(), e);
        }
    }
}
