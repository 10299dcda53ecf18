package org.callsign.call.controlling;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;

/**
 * A connected party: a stored row in a group call, and part of the call's own in a private call.
 *
 * @param call the ID of its call
 */
public record StoredParty(
        String call, UserId user, Optional<ClientId> client, Optional<AliasId> alias, StoredConnection connection) {}
