package org.callsign.sip;

import org.osgi.annotation.versioning.ProviderType;

/**
 * A service that counts the messages and connections rejected before they reached a feature, for metrics. Any thread.
 */
@ProviderType
public interface SipCounters {
    /** Why a message or a connection was refused or dropped. */
    enum Cause {
        /** It is not SIP, or a header or the body cannot be read. */
        MALFORMED,
        /** It has too many bytes or headers. */
        TOO_LARGE,
        /** Its source is over its rate. */
        RATE,
        /** There is too much work already. */
        OVERLOAD,
        /** Its credentials are missing, stale or wrong. */
        UNAUTHENTICATED,
        /** It is a response to nothing that was sent. */
        STRAY,
        /** There are too many connections. */
        CONNECTIONS,
        /** The connection was too slow to make a successful request, to finish a message or to read. */
        SLOW,
        /** The TLS handshake failed. */
        HANDSHAKE
    }

    /** How many since the ports were bound. */
    long count(Cause cause);

    /** The TCP and TLS connections that are open. */
    int connections();

    /** The transactions that are in memory. */
    int transactions();
}
