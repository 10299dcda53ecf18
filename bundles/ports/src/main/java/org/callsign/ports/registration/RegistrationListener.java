package org.callsign.ports.registration;

import java.util.List;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;
import org.callsign.sip.SipFlow;
import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that follows clients as they come and go. */
@ConsumerType
public interface RegistrationListener {
    /** The registrar has started. Whatever ended while it, or this listener, was stopped went unreported. */
    default void restored(Registrations registrations) {}

    /** A client has published its service settings (TS 24.379 7.3.3, 7.3.4). */
    default void settingsPublished(UserId user, ClientId client) {}

    /** A client has registered from elsewhere; its dialogs follow it. */
    default void moved(UserId user, SipFlow from, SipFlow to) {}

    /**
     * A client has logged off, or its registration has ended.
     *
     * @param remaining the user's other bindings
     */
    default void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {}
}
