package org.callsign.ports.media;

import java.util.Optional;

/**
 * The last offer and answer of one dialog, as text. Opaque to call control.
 *
 * @param source the address that the other end signals from
 */
public record StoredSdp(String ours, String theirs, Optional<String> source) {}
