package org.callsign.call.persistence;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;

/**
 * Stores calls shortly after they change, so that set-up never waits and a burst of changes costs one write per row. An
 * answer is written at once, unless many calls are being set up.
 *
 * <p>Each dialog, bridge and call has its own row, which names its legs. All changed rows are written in one step, when
 * no signal is in transit, so the store always holds a consistent state.
 */
public final class CallStore {
    private static final Duration DELAY = Duration.ofMillis(50);

    /** How many invitations and answers in a second are each worth a write of their own. */
    private static final int QUIET_RATE = 100;

    private static final long SECOND_NANOS = Duration.ofSeconds(1).toNanos();

    private final Loop loop;
    private final Set<Entry<?>> open = new LinkedHashSet<>();
    private final Set<Entry<?>> changed = new LinkedHashSet<>();
    private boolean due;
    private long second;
    private int inThisSecond;
    private int inLastSecond;

    public CallStore(Loop loop) {
        this.loop = loop;
    }

    /** Reads the store, so it is called off the loop. */
    public <R extends Record> CallTable<R> table(String name, Class<R> type, Function<R, String> key) {
        return new CallTable<>(this, loop.table(name, type).keyedBy(key), key);
    }

    /** Counts an invitation or an answer, and says whether there have been few of late. */
    public boolean countAndIsQuiet() {
        long now = loop.elapsedNanos() / SECOND_NANOS;
        if (now != second) {
            inLastSecond = now == second + 1 ? inThisSecond : 0;
            inThisSecond = 0;
            second = now;
        }
        return Math.max(++inThisSecond, inLastSecond) <= QUIET_RATE;
    }

    /** A leg has been answered. The write follows the signals that this causes. */
    public void answered() {
        if (countAndIsQuiet()) {
            loop.after(Duration.ZERO, this::flush);
        }
    }

    /** Stores what has changed, and frees every call's resources without sending any message. */
    public void suspend() {
        flush();
        List<Entry<?>> all = List.copyOf(open);
        open.clear();
        all.forEach(entry -> entry.onSuspend.run());
    }

    void flush() {
        changed.forEach(Entry::write);
        changed.clear();
    }

    <R extends Record> CallStoreEntry newEntry(CallTable<R> callTable, Supplier<Optional<R>> row, Runnable onSuspend) {
        Entry<R> entry = new Entry<>(callTable, row, onSuspend);
        open.add(entry);
        return entry;
    }

    private final class Entry<R extends Record> implements CallStoreEntry {
        private final CallTable<R> callTable;
        private final Supplier<Optional<R>> row;
        private final Runnable onSuspend;
        private Optional<String> key = Optional.empty();

        Entry(CallTable<R> callTable, Supplier<Optional<R>> row, Runnable onSuspend) {
            this.callTable = callTable;
            this.row = row;
            this.onSuspend = onSuspend;
        }

        @Override
        public void changed() {
            if (open.contains(this) && changed.add(this) && !due) {
                due = true;
                loop.after(DELAY, () -> {
                    due = false;
                    flush();
                });
            }
        }

        @Override
        public void drop() {
            if (open.remove(this)) {
                changed.remove(this);
                key.ifPresent(callTable::remove);
            }
        }

        void write() {
            Optional<String> before = key;
            key = row.get().map(callTable::put);
            if (key.isEmpty()) {
                before.ifPresent(callTable::remove);
            }
        }
    }
}
