package org.callsign.ports.media;

import org.callsign.site.Compatibility;

/** A relay, fit to be part of a stored row. Opaque to call control. */
public record StoredRelay(Compatibility compatibility, StoredSdp client, StoredSdp server) {}
