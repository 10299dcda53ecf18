package org.callsign.media.internal.floor;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;

/**
 * What listeners are told of a talker.
 *
 * @param ssrc the audio SSRC that a grant announces
 */
public record TalkerIdentity(Optional<UserId> user, Optional<AliasId> alias, boolean anonymous, int ssrc) {}
