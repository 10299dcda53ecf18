package org.callsign.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Stored rows. Memory serves all reads, so a table is read once, when its bundle starts.
 *
 * <p>A row is an immutable record of records, lists, enums, strings, numbers, identities, URIs, times and optionals.
 * It is turned into JSON off the loop. Of several writes to one key in one commit, only the last costs anything.
 */
@ProviderType
public interface Table<V extends Record> {
    /**
     * Gives every row to the restorer, with the writes that have yet to commit. A row that cannot be decoded, or for
     * which the restorer throws, is set aside and named in health. Blocks, so it is called off the loop.
     */
    void restore(Consumer<? super V> restorer);

    /** The same, as a list. */
    default List<V> load() {
        List<V> rows = new ArrayList<>();
        restore(rows::add);
        return rows;
    }

    /**
     * This table, restoring only the rows that are stored under the key that they give. Any other is damaged: it could
     * never be changed or removed, and would come back at every start.
     */
    Table<V> keyedBy(Function<? super V, String> key);

    void put(String key, V row);

    void remove(String key);
}
