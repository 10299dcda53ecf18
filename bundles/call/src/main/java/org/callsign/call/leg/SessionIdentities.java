package org.callsign.call.leg;

import org.callsign.api.Uri;
import org.callsign.kernel.Loop;

/** MCPTT session identities (TS 24.379 4.5): GRUUs that differ only in a random {@code gr} parameter. */
public final class SessionIdentities {
    private SessionIdentities() {}

    public static Uri allocate(Uri psi, Loop loop) {
        return Uri.of(psi + ";gr=" + loop.token());
    }

    /** What tells one from another, which {@link Uri#equals} does not; empty text if it is none. */
    public static String token(Uri identity) {
        return identity.parameter("gr").orElse("");
    }
}
