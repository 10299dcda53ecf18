package org.callsign.sip;

import org.osgi.annotation.versioning.ProviderType;

/** A request that has been sent. Used on the loop. */
@ProviderType
@FunctionalInterface
public interface OutgoingRequest {
    /**
     * Cancels an INVITE, as soon as RFC 3261 9.1 allows. Its final response still arrives: 487, a 2xx that crossed the
     * CANCEL, or 408 if none comes. Does nothing for other requests, or after the final response.
     */
    void cancel();

    /** The branch of its Via, for {@link SipService#resume}. */
    default String branch() {
        return "";
    }
}
