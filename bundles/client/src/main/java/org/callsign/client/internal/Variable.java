package org.callsign.client.internal;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.client.Watched;

/** A {@link Watched} value that the station's thread sets. */
final class Variable<T> implements Watched<T> {
    private final Worker worker;
    private final String name;
    private final List<Consumer<? super T>> listeners = new CopyOnWriteArrayList<>();
    private volatile T value;

    Variable(Worker worker, String name, T first) {
        this.worker = worker;
        this.name = name;
        value = first;
    }

    void set(T next) {
        if (!next.equals(value)) {
            value = next;
            listeners.forEach(listener -> Worker.guarded(() -> listener.accept(next)));
        }
    }

    @Override
    public T get() {
        return value;
    }

    @Override
    public CompletableFuture<T> when(Predicate<? super T> condition) {
        CompletableFuture<T> met = worker.expect(() -> name + " is still " + value);
        Consumer<T> test = candidate -> {
            if (condition.test(candidate)) {
                met.complete(candidate);
            }
        };
        listeners.add(test);
        Worker.whenDone(met, () -> listeners.remove(test));
        test.accept(value);
        return met;
    }

    @Override
    public void onChange(Consumer<? super T> listener) {
        listeners.add(listener);
    }
}
