package org.callsign.call.signalling;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * The identity that a function of this server presents in one dialog.
 *
 * @param focus whether its Contact says {@code isfocus}
 * @param client the user at the far end, if that is a client and not a peer
 */
public record LocalIdentity(Uri psi, boolean focus, Optional<UserId> client) {}
