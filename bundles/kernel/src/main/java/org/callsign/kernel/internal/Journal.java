package org.callsign.kernel.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.callsign.kernel.RowRefusedException;
import org.callsign.kernel.Store;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commit before acknowledge. Writes gather in an open batch while the batch before it is on its way to the disk, so
 * the busier the server, the more steps share one sync. The actions held by a batch run once it is durable.
 */
final class Journal {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final Duration RETRY = Duration.ofMillis(250);

    /** A commit that takes longer than this counts as a failure of the store. */
    private static final long STALL_NANOS = Duration.ofSeconds(5).toNanos();

    private final Store store;
    private final LoopClocks time;
    private final Executor disk;
    private final Executor loop;
    private final TimerQueue timers;
    private final Consumer<Runnable> release;
    private final RowFaults rowFaults;
    private Batch open = new Batch();
    private @Nullable Batch committing;
    private volatile long stallsAt = Long.MAX_VALUE;
    private volatile boolean failing;

    Journal(
            Store store,
            LoopClocks time,
            Executor disk,
            Executor loop,
            TimerQueue timers,
            Consumer<Runnable> release,
            RowFaults rowFaults) {
        this.store = store;
        this.time = time;
        this.disk = disk;
        this.loop = loop;
        this.timers = timers;
        this.release = release;
        this.rowFaults = rowFaults;
    }

    void write(String table, String key, Optional<Record> row) {
        open.writes.put(new RowKey(table, key), row);
    }

    void hold(Runnable action) {
        open.held.add(action);
    }

    boolean writable() {
        return !failing && time.elapsedNanos() < stallsAt;
    }

    boolean drained() {
        return committing == null && !hasWork();
    }

    boolean hasWork() {
        return open.writes.isEmpty() ? !open.held.isEmpty() : committing == null;
    }

    /**
     * Commits the open batch, or releases its actions if it has no writes. Called between steps, so a commit never
     * holds part of a step.
     */
    void flush() {
        Batch batch = open;
        open = new Batch();
        if (!batch.writes.isEmpty()) {
            committing = batch;
            stallsAt = time.elapsedNanos() + STALL_NANOS;
            commit(batch);
        } else if (committing != null) {
            committing.held.addAll(batch.held);
        } else {
            batch.held.forEach(release);
        }
    }

    /** The writes to a table that the store may not show yet. */
    Map<String, Optional<Record>> uncommitted(String table) {
        Map<String, Optional<Record>> rows = new LinkedHashMap<>();
        for (Batch batch : committing == null ? List.of(open) : List.of(committing, open)) {
            batch.writes.forEach((rowKey, row) -> {
                if (rowKey.table().equals(table)) {
                    rows.put(rowKey.key(), row);
                }
            });
        }
        return rows;
    }

    RowFaults rowFaults() {
        return rowFaults;
    }

    Store store() {
        return store;
    }

    private void commit(Batch batch) {
        disk.execute(() -> {
            try {
                commitSkippingRefusedRows(encode(batch));
                loop.execute(() -> committed(batch));
            } catch (IOException | RuntimeException e) {
                loop.execute(() -> failed(batch, e));
            }
        });
    }

    /** One row that the database refuses must not hold up the others for ever. */
    private void commitSkippingRefusedRows(List<Store.Write> writes) throws IOException {
        while (!writes.isEmpty()) {
            try {
                store.commit(writes);
                return;
            } catch (RowRefusedException e) {
                if (!writes.removeIf(
                        write -> write.table().equals(e.table()) && write.key().equals(e.key()))) {
                    throw e;
                }
                rowFaults.unwritable(e.table(), e.key(), e);
            }
        }
    }

    private List<Store.Write> encode(Batch batch) {
        List<Store.Write> encoded = new ArrayList<>(batch.writes.size());
        batch.writes.forEach((rowKey, row) -> {
            try {
                encoded.add(new Store.Write(rowKey.table(), rowKey.key(), row.map(RowJsonCodec::write)));
            } catch (IllegalArgumentException e) {
                rowFaults.unwritable(rowKey.table(), rowKey.key(), e);
            }
        });
        return encoded;
    }

    private void committed(Batch batch) {
        if (failing) {
            LOG.info("The store works again; changes resume");
        }
        failing = false;
        stallsAt = Long.MAX_VALUE;
        committing = null;
        batch.held.forEach(release);
    }

    private void failed(Batch batch, Exception cause) {
        if (!failing) {
            LOG.error("The store cannot commit; changes get 503 until it can: {}", cause.toString());
        }
        failing = true;
        timers.set(this, RETRY, () -> commit(batch));
    }

    private record RowKey(String table, String key) {}

    private static final class Batch {
        final Map<RowKey, Optional<Record>> writes = new LinkedHashMap<>();
        final List<Runnable> held = new ArrayList<>();
    }
}
