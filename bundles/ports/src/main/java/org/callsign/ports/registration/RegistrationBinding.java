package org.callsign.ports.registration;

import java.util.List;
import java.util.Optional;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.PocSettings;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipService;

/**
 * A user's MCPTT ID, bound to a public user identity at one address (TS 24.379 7.3).
 *
 * @param target the Request-URI that reaches it: its Contact or, behind a core, its public user identity
 * @param path the Route that leads there (RFC 3327)
 * @param clients the client IDs that it has shown, the latest last; usually one
 * @param answerMode from its service settings, if it has published them
 */
public record RegistrationBinding(
        UserId user,
        Uri identity,
        Uri target,
        List<String> path,
        SipFlow flow,
        List<ClientId> clients,
        Optional<PocSettings.AnswerMode> answerMode) {

    /** A request for this client, to complete with {@link SipService#originate} and send over {@link #flow}. */
    public SipRequest request(String method) {
        Headers headers = Headers.NONE.plus("To", HeaderValue.address(identity));
        for (String hop : path) {
            headers = headers.plus("Route", hop);
        }
        return SipRequest.of(method, target).plus(headers);
    }
}
