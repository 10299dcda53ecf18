package org.callsign.kernel.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.callsign.kernel.Faults;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/** The framework makes one of these for each bundle that uses the loop, and closes it when that bundle releases it. */
@Component(scope = ServiceScope.BUNDLE)
public final class BundleLoop implements Loop {
    private final LoopEngine engine;
    private final Faults faults;
    private boolean closed;

    @Activate
    public BundleLoop(@Reference LoopEngine engine) {
        this.engine = engine;
        faults = engine.faults().of(this);
    }

    @Deactivate
    public void close() {
        run(() -> {
            closed = true;
            engine.timers().cancelAll(this);
            engine.faults().clearAll(this);
        });
    }

    @Override
    public Instant now() {
        return engine.time().now();
    }

    @Override
    public long elapsedNanos() {
        return engine.time().elapsedNanos();
    }

    @Override
    public Faults faults() {
        return faults;
    }

    @Override
    public void run(Runnable step) {
        engine.run(step);
    }

    @Override
    public RandomGenerator random() {
        return engine.random();
    }

    @Override
    public void execute(Runnable step) {
        engine.post(() -> {
            if (!closed) {
                step.run();
            }
        });
    }

    @Override
    public <T> T call(Supplier<T> step) {
        return engine.call(step);
    }

    @Override
    public Timer at(Instant time, Runnable step) {
        return after(Duration.between(now(), time), step);
    }

    @Override
    public Timer after(Duration delay, Runnable step) {
        return closed ? Timer.NONE : engine.timers().set(this, delay, step);
    }

    @Override
    public void afterCommit(Runnable action) {
        engine.journal().hold(action);
    }

    @Override
    public boolean writable() {
        return engine.journal().writable();
    }

    @Override
    public boolean inCharge() {
        return engine.journal().store().inCharge();
    }

    @Override
    public <V extends Record> Table<V> table(String name, Class<V> row) {
        return new StoredTable<>(engine, name, row);
    }
}
