package org.callsign.media.internal.plane;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The media plane as the loop sees it, in this process or in its own. */
public interface Plane extends AutoCloseable {
    /** Slots whose sockets have been asked for. */
    @FunctionalInterface
    interface Binding {
        Bound await();
    }

    /**
     * The slots that the plane has the sockets of.
     *
     * @param failure why some socket could not be had at all; without it, something else has a port of each other slot
     */
    record Bound(List<Integer> slots, Optional<String> failure) {}

    /** Names who gets the reports, on the plane's threads. Comes before any order. */
    void reportTo(Consumer<Report> reports);

    /**
     * Binds the ports of slots that no leg has.
     *
     * @param again they have been asked for and not used since; what has arrived at them is thrown away
     */
    Binding bind(List<Integer> slots, boolean again);

    /** How many slots it pays to have bound before they are needed. */
    int bindsAhead();

    /** The order is carried out after its call's earlier ones, and before any packet that arrives later. */
    void send(Order order);

    /** Any thread. */
    Traffic.Counts counts();

    /** Closes every port. */
    @Override
    void close();
}
