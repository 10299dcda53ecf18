package org.callsign.events.publication;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * What an owner holds for one user and one target (TS 24.379 9.2.2.3.5, 9A.2.2.3.5).
 *
 * @param pId the {@code p-id} of the PUBLISH that led to this state
 */
public record OwnerState(
        Uri target, UserId user, Set<String> holders, Optional<Instant> expires, Optional<String> pId) {}
