package org.callsign.codec;

import org.callsign.codec.internal.Values;

/**
 * The floor control stream of a session description (TS 24.380 clause 12).
 *
 * @param address as it was written: a name is never looked up
 * @param port the floor control port itself
 */
public record FloorStream(String address, int port, FloorParameters parameters) {
    public FloorStream {
        Lines.word("address", address);
        Values.inRange("floor control port", port, 1, Values.MAX_PORT);
    }

    /** The same stream at another place. */
    public FloorStream at(String newAddress, int newPort) {
        return new FloorStream(newAddress, newPort, parameters);
    }

    public FloorStream withParameters(FloorParameters value) {
        return new FloorStream(address, port, value);
    }
}
