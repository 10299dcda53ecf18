package org.callsign.call.leg;

import org.callsign.api.Uri;
import org.callsign.kernel.Loop;

/** MCPTT session identities (TS 24.379 4.5): GRUUs that differ only in a random {@code gr} parameter. */
public final class SessionIdentities {
    private static final int PREFIX_LENGTH = 8;

    private final Loop loop;

    /** Starts each token that is given out until the call function stops. */
    private final String prefix;

    public SessionIdentities(Loop loop) {
        this.loop = loop;
        prefix = loop.call(loop::token).substring(0, PREFIX_LENGTH);
    }

    public Uri allocate(Uri psi) {
        return Uri.of(psi + ";gr=" + prefix + loop.token());
    }

    /** Whether a URI is a session identity from before the call function last started. */
    public boolean predatesStart(Uri uri) {
        return uri.parameter("gr").filter(token -> !token.startsWith(prefix)).isPresent();
    }

    /** The {@code gr} parameter, which {@link Uri#equals} ignores; empty if the URI is no session identity. */
    public static String token(Uri identity) {
        return identity.parameter("gr").orElse("");
    }
}
