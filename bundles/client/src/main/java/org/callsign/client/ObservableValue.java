package org.callsign.client;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A value that changes.
 *
 * @param <T> immutable
 */
@ProviderType
public interface ObservableValue<T> {
    T get();

    /** The first value, from the present one on, that meets the condition. Fails after a minute without one. */
    CompletableFuture<T> when(Predicate<? super T> condition);

    /** Calls the listener with each later value. */
    void onChange(Consumer<? super T> listener);
}
