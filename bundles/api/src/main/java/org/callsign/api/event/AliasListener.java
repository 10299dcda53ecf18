package org.callsign.api.event;

import org.osgi.annotation.versioning.ConsumerType;

/** A service that hears who gains and loses functional aliases. The package says how events are delivered. */
@ConsumerType
@FunctionalInterface
public interface AliasListener {
    /** A change has been stored. */
    void aliasChanged(AliasChange change);
}
