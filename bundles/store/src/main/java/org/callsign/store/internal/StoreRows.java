package org.callsign.store.internal;

import java.io.IOException;
import org.callsign.kernel.Store.Write;

/** All the rows of one server. */
@FunctionalInterface
public interface StoreRows {
    /** Gives the sink every row, as they stood at one moment. */
    void copyTo(Sink sink) throws IOException;

    /** Where copied rows go. */
    @FunctionalInterface
    interface Sink {
        void accept(Write row) throws IOException;
    }
}
