package org.callsign.call.participating;

import java.util.Optional;
import org.callsign.ports.media.StoredRelay;

/** A stored row: a client's part in an established call, at its participating function. */
public record StoredBridge(String clientLeg, String serverLeg, BridgeIdentity seat, Optional<StoredRelay> relay) {}
