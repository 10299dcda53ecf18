package org.callsign.ports.policy;

import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that authorises existing subscriptions again. */
@ConsumerType
@FunctionalInterface
public interface PolicyListener {
    /** A policy in force was added, replaced, reconfigured or removed. Called on the loop. */
    void policiesChanged();
}
