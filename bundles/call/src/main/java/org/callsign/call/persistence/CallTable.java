package org.callsign.call.persistence;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.kernel.Table;

/** One kind of part of a call, in its table. */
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
     * Gives something a place, which is empty until it has changed.
     *
     * @param row none while there is nothing to store
     * @param suspension frees what it holds when the call function stops
     */
    public CallStoreEntry keep(Supplier<Optional<R>> row, Runnable suspension) {
        return callStore.keep(this, row, suspension);
    }

    public CallStoreEntry keep(Supplier<Optional<R>> row) {
        return keep(row, () -> {});
    }

    /** Takes out the rows that were there at the start. Those that are not kept again are gone. */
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
