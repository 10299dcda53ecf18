package org.callsign.registration;

import org.callsign.sip.SipResponse;
import org.callsign.site.User;

/** Whom a request may bind. */
sealed interface BindingGrant {
    /** This user, by a valid token or, on a site without tokens, by the public user identity. */
    record Granted(User user) implements BindingGrant {}

    record Refused(SipResponse response) implements BindingGrant {}

    /** Nobody: the site wants a token, and the request has none. */
    record NoToken() implements BindingGrant {}
}
