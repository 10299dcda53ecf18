package org.callsign.api;

/**
 * An MCPTT client ID: one of a user's devices (TS 24.379 4.10).
 *
 * @param value opaque text, usually a UUID URN
 */
public record ClientId(String value) {
    @Override
    public String toString() {
        return value;
    }
}
