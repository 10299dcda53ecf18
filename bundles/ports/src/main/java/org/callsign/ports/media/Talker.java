package org.callsign.ports.media;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;

/**
 * Who has the floor.
 *
 * @param user none if another server withheld it
 * @param anonymous the user asked for privacy: do not show them to other users
 * @param urgency the talker's own, which may be below the call's
 */
public record Talker(Optional<UserId> user, Optional<AliasId> alias, boolean anonymous, Urgency urgency) {}
