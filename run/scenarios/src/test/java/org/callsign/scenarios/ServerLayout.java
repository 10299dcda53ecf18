package org.callsign.scenarios;

/** Where the IDs of a scenario live. The procedures must not be able to tell. */
public enum ServerLayout {
    /** One server has both {@code a.org} and {@code b.org}. */
    ONE_SERVER,
    /** Each domain has a server, and the two are peers. Both read the same entries. */
    TWO_SERVERS,
    /** {@code a.org} has a server, and the test plays its peer {@code b.org}. */
    SCRIPTED_PEER
}
