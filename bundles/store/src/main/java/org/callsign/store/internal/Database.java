package org.callsign.store.internal;

import java.io.Closeable;
import java.io.IOException;

/** Where a server keeps its rows. */
public interface Database extends StoreRows {
    /** Starts this node's use of the database, and tells it its role from now until the result is closed. */
    Closeable open(NodeRoleListener role) throws IOException;

    /**
     * Swaps every row for those of a backup, all or nothing, and returns their number. Refused while a node is in
     * charge.
     */
    long restore(StoreRows backup, boolean replace) throws IOException;

    /** The refusal to restore over rows that the operator has not agreed to lose. */
    static IOException notEmpty(String store) {
        return new IOException(store + " already holds state; back it up, then restore with --replace");
    }
}
