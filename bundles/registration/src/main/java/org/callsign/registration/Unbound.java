package org.callsign.registration;

import java.util.List;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Loop;
import org.callsign.ports.registration.RegistrationListener;

/**
 * The SIP registrations that no MCPTT ID is bound to: the client has yet to show a token, or has logged off. They are
 * kept so that a later authorisation knows how to reach the client, and for how long.
 */
final class Unbound {
    /** Here each public user identity stands in for its own user. */
    private final Bindings rows;

    Unbound(Loop loop) {
        rows = new Bindings(loop, "unbound-registrations", new RegistrationListener() {});
    }

    void start() {
        rows.start();
    }

    List<Registration> of(Uri identity) {
        return rows.of(new UserId(identity));
    }

    void put(Registration registration) {
        rows.put(new UserId(registration.identity()), registration.unbound());
    }

    void remove(Registration registration) {
        rows.end(new UserId(registration.identity()), registration::isSameAs);
    }
}
