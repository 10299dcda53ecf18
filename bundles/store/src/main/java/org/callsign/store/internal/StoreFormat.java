package org.callsign.store.internal;

import java.io.IOException;

/** The version of the tables and of the rows in them. */
final class StoreFormat {
    static final int CURRENT = 1;

    private StoreFormat() {}

    static void check(long found, String store) throws IOException {
        if (found > CURRENT) {
            throw new IOException(store + " has format " + found + ", but this Callsign reads only up to format "
                    + CURRENT + "; it was left untouched. Run a newer Callsign, or restore an older backup");
        }
    }
}
