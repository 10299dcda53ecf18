package org.callsign.media.internal.plane;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The media plane as the loop sees it, in this process or in its own. Only {@link #counts} and {@link #close} wait. */
public interface MediaPlane extends AutoCloseable {
    /** Slots whose sockets have been asked for. */
    @FunctionalInterface
    interface Binding {
        /** The result, unless the plane has yet to give it. */
        Optional<Bound> result();
    }

    /**
     * The slots that the plane has the sockets of.
     *
     * @param failure why a socket could not be opened at all. If empty, each missing slot has a port that is already in
     *     use.
     */
    record Bound(List<Integer> slots, Optional<String> failure) {}

    /** Sets the receiver of reports, which runs on the plane's threads. Call this before sending any command. */
    void reportTo(Consumer<MediaReport> reports);

    /** Binds the ports of slots that no leg has, for later use. */
    Binding bind(List<Integer> slots);

    /** Throws away what has arrived at slots that were bound for later use, before any later command is executed. */
    void discard(List<Integer> slots);

    /** False if another program is known to have a port of a slot that the plane has not been asked for. */
    boolean probeFree(int slot);

    /**
     * Binds a slot for a leg that needs it now, before any later command is executed.
     *
     * @param bindPending whether the slot has been given to {@link #bind}, whose result has not come
     * @param onFailure runs, on any thread, if the answer was true and the ports could then not be bound after all. The
     *     slot is silent, and must be released like any other.
     * @return false if something else has one of its ports
     * @throws IOException if no socket can be had at all
     */
    boolean acquire(int slot, boolean bindPending, Runnable onFailure) throws IOException;

    /** How many slots are worth binding before they are needed. */
    int bindsAhead();

    /**
     * The command is executed after its call's earlier ones. No packet overtakes it, unless it has to wait for a
     * {@link #acquire} or a {@link #discard}.
     */
    void send(MediaCommand command);

    /** Any thread. */
    DatagramCounters.Counts counts();

    /** Closes every port. */
    @Override
    void close();
}
