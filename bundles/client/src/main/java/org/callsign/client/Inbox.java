package org.callsign.client;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What has arrived, in order. Only the latest 4,096 items wait to be taken.
 *
 * @param <T> an item
 */
@ProviderType
public interface Inbox<T> {
    /** Takes the next item. Fails after a minute without one. */
    CompletableFuture<T> next();

    /** Takes the items that are waiting. */
    List<T> drain();

    /** Hands those that are waiting, and all later ones, to this consumer alone. */
    void forEach(Consumer<? super T> consumer);
}
