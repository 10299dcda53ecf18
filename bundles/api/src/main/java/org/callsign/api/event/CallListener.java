package org.callsign.api.event;

import org.osgi.annotation.versioning.ConsumerType;

/** A service that hears of calls. The package says how events are delivered. */
@ConsumerType
@FunctionalInterface
public interface CallListener {
    /** A call is over. */
    void callEnded(CallRecord call);
}
