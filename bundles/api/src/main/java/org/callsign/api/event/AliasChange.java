package org.callsign.api.event;

import java.time.Instant;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user gained or lost a functional alias that this server owns. */
@ProviderType
public interface AliasChange {
    /** The alias. */
    AliasId alias();

    /** Who gained or lost it. */
    UserId user();

    /** What happened. */
    Kind kind();

    /** When it happened. */
    Instant time();

    /** What can happen to a holder. Later versions may add more. */
    enum Kind {
        /** The user now holds the alias. */
        ACTIVATED,
        /** The user gave it up, or the server withdrew it. */
        DEACTIVATED,
        /** Another user took it over. */
        DISPLACED
    }
}
