package org.callsign.ports.media;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;

/**
 * Who has the floor, even if they asked for privacy: not to be shown to other users.
 *
 * @param user none if another server withheld it
 */
public record Talker(Optional<UserId> user, Optional<AliasId> alias) {}
