package org.callsign.call.persistence;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.kernel.Table;

/** The table for one kind of row, such as dialogs or group calls. */
public final class CallTable<R extends Record> {

    private final CallStore callStore;
    private final Table<R> table;
    private final Function<R, String> key;
    private List<R> found;

    CallTable(CallStore callStore, Table<R> table, Function<R, String> key) {
        this.callStore = callStore;
        this.table = table;
        this.key = key;
        found = table.load();
    }

    /**
     * Makes an entry. No row is written until {@link CallStoreEntry#changed} is called.
     *
     * @param row gives the row, or empty while there is nothing to store
     * @param onSuspend frees what it holds when the call function stops
     */
    public CallStoreEntry newEntry(Supplier<Optional<R>> row, Runnable onSuspend) {
        return callStore.newEntry(this, row, onSuspend);
    }

    public CallStoreEntry newEntry(Supplier<Optional<R>> row) {
        return newEntry(row, () -> {});
    }

    /** Removes and returns the rows that were loaded at the start. A row that gets no new entry stays removed. */
    public List<R> take() {
        List<R> rows = found;
        found = List.of();
        rows.forEach(row -> remove(key.apply(row)));
        return rows;
    }

    String put(R row) {
        String name = key.apply(row);
        table.put(name, row);
        return name;
    }

    void remove(String name) {
        table.remove(name);
    }
}
