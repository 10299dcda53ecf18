package org.callsign.kernel;

import java.util.function.Consumer;

/**
 * Where an answer goes: to a later step of the bundle that asked, or nowhere if that has stopped. So the asker is
 * never re-entered, and cannot tell an answer from this server from one that crossed the network.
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
