package org.callsign.kernel;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Stored rows. Memory serves all reads, so a table is read once, when its bundle starts.
 *
 * <p>A row is an immutable record of records, lists, enums, strings, numbers, identities, URIs, times and optionals.
 * It is turned into JSON off the loop. Of several writes to one key in one commit, only the last costs anything.
 */
@ProviderType
public interface Table<V extends Record> {
    /** Every row, with the writes that have yet to commit. Blocks, so it is called off the loop. */
    List<V> load();

    void put(String key, V row);

    void remove(String key);
}
