package org.callsign.store.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.callsign.kernel.Store.Write;

/** Copies rows in batches, so that a store of any size is copied in bounded memory. */
final class RowBatcher {
    private static final int SIZE = 1000;

    private RowBatcher() {}

    /** Where batches go. */
    @FunctionalInterface
    interface Sink {
        void accept(List<Write> batch) throws IOException;
    }

    /** Returns how many rows there were. */
    static long copy(StoreRows rows, Sink sink) throws IOException {
        List<Write> batch = new ArrayList<>();
        LongAdder count = new LongAdder();
        rows.copyTo(row -> {
            count.increment();
            batch.add(row);
            if (batch.size() == SIZE) {
                sink.accept(batch);
                batch.clear();
            }
        });
        sink.accept(batch);
        return count.sum();
    }
}
