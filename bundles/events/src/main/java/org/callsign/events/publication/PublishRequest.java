package org.callsign.events.publication;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * What the serving server asks of an owner, for one user and one target (TS 24.379 9.2.2.2.6, 9A.2.2.2.6).
 *
 * @param holders all the holders that want the target; empty for a withdrawal
 */
public record PublishRequest(Uri target, UserId user, Set<String> holders, boolean takeOver, Optional<String> pId) {}
