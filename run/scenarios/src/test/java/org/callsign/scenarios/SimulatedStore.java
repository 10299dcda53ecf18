package org.callsign.scenarios;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.callsign.kernel.Store;

/** A store in memory that outlives its server's crashes, and can be made to fail. */
public final class SimulatedStore implements Store {
    private final Map<String, Map<String, String>> tables = new TreeMap<>();
    public boolean failing;

    /** Whether its server has failed to renew its lease. */
    public boolean leaseLapsed;
    /** The tables that its server has asked for, with rows or without. */
    public final Set<String> tablesRead = new TreeSet<>();

    @Override
    public void read(String table, BiConsumer<String, String> reader) {
        tablesRead.add(table);
        tables.getOrDefault(table, Map.of()).forEach(reader);
    }

    @Override
    public void commit(List<Write> writes) throws IOException {
        if (failing) {
            throw new IOException("no space left");
        }
        for (Write write : writes) {
            tables.computeIfAbsent(write.table(), name -> new TreeMap<>())
                    .compute(write.key(), (key, old) -> write.value().orElse(null));
        }
        tables.values().removeIf(Map::isEmpty);
    }

    @Override
    public boolean inCharge() {
        return !leaseLapsed;
    }

    /** Writes a row behind its server's back. */
    public void put(String table, String key, String text) {
        tables.computeIfAbsent(table, name -> new TreeMap<>()).put(key, text);
    }

    /** The tables that have rows. */
    public Map<String, Map<String, String>> tables() {
        return tables;
    }
}
