package org.callsign.call.leg;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.codec.McpttInfo;
import org.callsign.site.Peer;

/**
 * The signal that opens a leg.
 *
 * @param focus the inviter's session identity, if it is the focus of the call (TS 24.379 6.3.1.1)
 * @param rejoins the session identity to which it is addressed, if it is a rejoin
 * @param peer the server that it came from; none if this one
 */
public record LegInvitation(LegContent content, Optional<Uri> focus, Optional<Uri> rejoins, Optional<Peer> peer) {
    /** From the function here that has this session identity. */
    public static LegInvitation from(Uri focus, LegContent content) {
        return new LegInvitation(content, Optional.of(focus), Optional.empty(), Optional.empty());
    }

    public McpttInfo info() {
        return content.info();
    }
}
