package org.callsign.site;

/** Departures from the standard that a user's client needs. */
public enum Compatibility {
    STANDARD,
    /** Works around the faults of the MCOP SDK, which {@code docs/interop.md} lists. */
    MCOP
}
