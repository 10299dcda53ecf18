package org.callsign.site;

/** Departures from the standard that a user's client needs. */
public enum Compatibility {
    STANDARD,
    /**
     * The MCOP SDK: an {@code mc_priority} of one digit, no fields newer than Release 14 in Floor Granted, and a
     * granted {@code Expires} that fits a signed 32-bit integer.
     */
    MCOP
}
