package org.callsign.scenarios;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.callsign.kernel.Store;

/** A store in memory that outlives its server's crashes, and can be made to fail. */
public final class Disk implements Store {
    private final Map<String, Map<String, String>> tables = new TreeMap<>();
    public boolean failing;

    @Override
    public void read(String table, BiConsumer<String, String> reader) {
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

    /** The tables that have rows. */
    public Map<String, Map<String, String>> tables() {
        return tables;
    }
}
