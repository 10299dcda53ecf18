package org.callsign.kernel;

import java.util.function.Consumer;

/**
 * Delivers an answer in a later step of the bundle that asked, or drops it if that bundle has stopped. So the asker is
 * never re-entered, and handles a local answer just as it does one from the network.
 */
public final class Reply<T> {
    private final Loop asker;
    private final Consumer<T> step;

    Reply(Loop asker, Consumer<T> step) {
        this.asker = asker;
        this.step = step;
    }

    /** Delivers an answer. Any thread. */
    public void send(T answer) {
        asker.execute(() -> step.accept(answer));
    }
}
