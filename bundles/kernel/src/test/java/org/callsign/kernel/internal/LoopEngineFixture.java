package org.callsign.kernel.internal;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.callsign.kernel.RowRefusedException;
import org.callsign.kernel.Store;

/** An engine on a virtual clock, whose disk commits only when it is told to. */
final class LoopEngineFixture implements LoopClocks, Store {
    final Map<String, String> rows = new TreeMap<>();
    final List<List<Write>> commits = new ArrayList<>();
    final Deque<Runnable> disk = new ArrayDeque<>();
    final LoopEngine engine = new LoopEngine(this, new Random(1), this, Thread.currentThread(), disk::add);
    boolean full;
    String refusedKey = "";
    Duration dateCorrection = Duration.ZERO;
    private long nanos;

    BundleLoop bundle() {
        return new BundleLoop(engine);
    }

    void run() {
        boolean busy = true;
        while (busy) {
            busy = engine.runRound();
        }
    }

    void sync() {
        disk.remove().run();
        run();
    }

    void pass(Duration time) {
        nanos += time.toNanos();
        run();
    }

    @Override
    public Instant now() {
        return Instant.EPOCH.plusNanos(nanos).plus(dateCorrection);
    }

    @Override
    public long elapsedNanos() {
        return nanos;
    }

    @Override
    public void read(String table, BiConsumer<String, String> reader) {
        rows.forEach(reader);
    }

    @Override
    public void commit(List<Write> writes) throws IOException {
        if (full) {
            throw new IOException("disk full");
        }
        for (Write write : writes) {
            if (write.key().equals(refusedKey)) {
                throw new RowRefusedException(write, new IOException("the key is too long"));
            }
        }
        commits.add(writes);
        writes.forEach(
                write -> rows.compute(write.key(), (key, old) -> write.value().orElse(null)));
    }
}
