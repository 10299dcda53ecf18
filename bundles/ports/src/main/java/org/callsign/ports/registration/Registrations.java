package org.callsign.ports.registration;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.osgi.annotation.versioning.ProviderType;

/** The bindings of the users served here. */
@ProviderType
public interface Registrations {
    /** The answer to a request from a client that is not logged on. */
    SipResponse UNKNOWN = SipResponse.of(404).with(McpttWarning.USER_UNKNOWN);

    /** Who sent a request outside a dialog; nobody if it is from a peer. A new client ID is remembered. */
    Optional<Originator> identify(IncomingRequest incoming);

    /** Each address at which a user is logged on. */
    List<RegistrationBinding> of(UserId user);

    /** When its latest request outside a dialog came. A restart forgets all of those but REGISTER. */
    Optional<Instant> lastSeen(RegistrationBinding binding);
}
