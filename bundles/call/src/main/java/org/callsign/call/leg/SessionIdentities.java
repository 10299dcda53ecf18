package org.callsign.call.leg;

import org.callsign.api.Uri;
import org.callsign.kernel.Loop;

/** MCPTT session identities (TS 24.379 4.5): GRUUs that differ only in a random {@code gr} parameter. */
public final class SessionIdentities {
    private static final int MARK_LENGTH = 8;

    private final Loop loop;

    /** Starts each token that is given out until the call function stops. */
    private final String mark;

    public SessionIdentities(Loop loop) {
        this.loop = loop;
        mark = loop.call(loop::token).substring(0, MARK_LENGTH);
    }

    public Uri allocate(Uri psi) {
        return Uri.of(psi + ";gr=" + mark + loop.token());
    }

    /** Whether a URI is a session identity, but none that was given out since the call function started. */
    public boolean predatesStart(Uri uri) {
        return uri.parameter("gr").filter(token -> !token.startsWith(mark)).isPresent();
    }

    /** What tells one from another, which {@link Uri#equals} does not; empty text if it is none. */
    public static String token(Uri identity) {
        return identity.parameter("gr").orElse("");
    }
}
