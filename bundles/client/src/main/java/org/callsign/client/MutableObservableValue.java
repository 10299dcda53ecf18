package org.callsign.client;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** An {@link ObservableValue} that the endpoint's thread sets. */
final class MutableObservableValue<T> implements ObservableValue<T> {
    private final ClientEventLoop loop;
    private final String name;
    private final List<Consumer<? super T>> listeners = new CopyOnWriteArrayList<>();
    private volatile T value;

    MutableObservableValue(ClientEventLoop loop, String name, T first) {
        this.loop = loop;
        this.name = name;
        value = first;
    }

    void set(T next) {
        if (!next.equals(value)) {
            value = next;
            listeners.forEach(listener -> ClientEventLoop.guarded(() -> listener.accept(next)));
        }
    }

    @Override
    public T get() {
        return value;
    }

    @Override
    public CompletableFuture<T> when(Predicate<? super T> condition) {
        CompletableFuture<T> met = loop.expect(() -> name + " is still " + value);
        Consumer<T> test = candidate -> {
            if (condition.test(candidate)) {
                met.complete(candidate);
            }
        };
        listeners.add(test);
        ClientEventLoop.whenDone(met, () -> listeners.remove(test));
        test.accept(value);
        return met;
    }

    @Override
    public void onChange(Consumer<? super T> listener) {
        listeners.add(listener);
    }
}
