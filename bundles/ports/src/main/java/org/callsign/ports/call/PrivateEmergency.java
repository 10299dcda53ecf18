package org.callsign.ports.call;

import org.callsign.api.UserId;

/**
 * Two users in the emergency private call state, which outlives their call (TS 24.379 11.1.1.4).
 *
 * @param initiator who raised it
 */
public record PrivateEmergency(UserId initiator, UserId other) {}
