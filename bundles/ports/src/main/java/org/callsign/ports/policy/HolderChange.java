package org.callsign.ports.policy;

import java.time.Instant;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.event.AliasChange;

/** An alias change for the operator's listeners. */
public record HolderChange(AliasId alias, UserId user, AliasChange.Kind kind, Instant time) implements AliasChange {}
