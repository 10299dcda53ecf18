package org.callsign.ports.alias;

import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that follows functional aliases. */
@ConsumerType
@FunctionalInterface
public interface AliasHolderListener {
    /** What {@link Aliases#heldBy} or {@link Aliases#boundTo} says of this user may have changed. */
    void aliasesChanged(UserId user);
}
