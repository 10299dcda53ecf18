package org.callsign.call.controlling;

import org.callsign.ports.media.StoredLeg;

/** The stored form of an established {@link CallConnection}. */
public record StoredConnection(String leg, StoredLeg media) {}
