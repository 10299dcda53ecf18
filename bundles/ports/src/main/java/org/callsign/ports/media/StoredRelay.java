package org.callsign.ports.media;

import org.callsign.site.Compatibility;

/** A relay, in a form that can be stored. Opaque to call control. */
public record StoredRelay(Compatibility compatibility, StoredSdp client, StoredSdp server) {}
