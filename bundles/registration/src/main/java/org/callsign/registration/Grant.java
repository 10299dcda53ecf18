package org.callsign.registration;

import org.callsign.sip.Response;
import org.callsign.site.User;

/** Whom a request may bind. */
sealed interface Grant {
    /** This user, by a valid token or, on a site without tokens, by the public user identity. */
    record Granted(User user) implements Grant {}

    record Refused(Response response) implements Grant {}

    /** Nobody: the site wants a token, and the request has none. */
    record NoToken() implements Grant {}
}
