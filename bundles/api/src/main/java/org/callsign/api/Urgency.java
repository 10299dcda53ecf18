package org.callsign.api;

/** How urgent a call is, from the least to the most. */
public enum Urgency {
    /** An ordinary call. */
    NORMAL,
    /** Someone is about to be in danger. */
    IMMINENT_PERIL,
    /** Someone is in danger. */
    EMERGENCY
}
