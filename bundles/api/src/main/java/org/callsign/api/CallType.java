package org.callsign.api;

/** The kinds of call. Later versions may add more. */
public enum CallType {
    /** One user calls another. */
    PRIVATE,
    /** Several users ring, and the first to answer has the call. */
    FIRST_TO_ANSWER,
    /** A group call that invites the affiliated members. */
    PREARRANGED,
    /** A group call that members join by themselves. */
    CHAT,
    /** A group call in which only the caller talks. */
    BROADCAST
}
