package org.callsign.codec;

import org.callsign.codec.internal.SimpleValues;

/**
 * The floor control stream of a session description (TS 24.380 clause 12).
 *
 * @param address as it was written: a name is never looked up
 * @param port the floor control port itself
 */
public record FloorStream(String address, int port, FloorParameters parameters) {
    public FloorStream {
        LineBreakGuard.word("address", address);
        SimpleValues.inRange("floor control port", port, 1, SimpleValues.MAX_PORT);
    }

    /** The same stream at another place. */
    public FloorStream at(String newAddress, int newPort) {
        return new FloorStream(newAddress, newPort, parameters);
    }

    public FloorStream withParameters(FloorParameters value) {
        return new FloorStream(address, port, value);
    }
}
