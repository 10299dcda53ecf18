package org.callsign.call.controlling;

import org.callsign.ports.media.StoredLeg;

/** An established connection, fit to be part of a stored row. */
public record StoredConnection(String leg, StoredLeg media) {}
