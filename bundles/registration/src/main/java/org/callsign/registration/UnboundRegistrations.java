package org.callsign.registration;

import java.util.List;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Faults;
import org.callsign.kernel.Loop;
import org.callsign.ports.registration.RegistrationListener;

/**
 * The SIP registrations that no MCPTT ID is bound to: the client has yet to show a token, or has logged off. They are
 * kept so that a later authorisation knows how to reach the client, and for how long.
 */
final class UnboundRegistrations {
    /** A core may register any number of identities that the site does not know, so they share one bound. */
    private static final long MAX_BYTES = 64 << 20;

    private static final int BYTES_BESIDE_TEXT = 512;
    private static final Fault FULL = new Fault(
            "registration",
            "too_many_unauthorised",
            "Registrations that await an access token fill their " + (MAX_BYTES >> 20)
                    + " MB, so new ones from a core are not kept.");

    private final Faults faults;
    /** Keyed by public user identity, in place of the MCPTT ID. */
    private final BindingStore rows;

    UnboundRegistrations(Loop loop) {
        faults = loop.faults();
        rows = new BindingStore(loop, "unbound-registrations", new RegistrationListener() {});
    }

    void start() {
        rows.start();
    }

    List<Registration> of(Uri identity) {
        return rows.of(new UserId(identity));
    }

    List<Uri> identities() {
        return rows.users().stream().map(UserId::uri).toList();
    }

    /** @param asserted whether a core vouches for its identity, which may then be any */
    void put(Registration registration, boolean asserted) {
        if (asserted
                && rows.textLength() + (long) BYTES_BESIDE_TEXT * rows.userCount() > MAX_BYTES
                && registration.among(of(registration.identity())).isEmpty()) {
            faults.refused(FULL);
        } else {
            put(registration);
        }
    }

    /** For a registration that was already kept, here or bound. */
    void put(Registration registration) {
        rows.put(new UserId(registration.identity()), registration.unbound());
    }

    void remove(Registration registration) {
        rows.end(new UserId(registration.identity()), registration::isSameAs);
    }
}
