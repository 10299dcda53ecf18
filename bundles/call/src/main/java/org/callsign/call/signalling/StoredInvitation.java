package org.callsign.call.signalling;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;

/**
 * A stored row: an INVITE that has no final response yet.
 *
 * @param headers those that its CANCEL or its response repeats
 * @param branch of its transaction, if this server sent it
 * @param flow the way that it went or came
 * @param dialog what a 2xx would confirm, with a CSeq ahead of any that has been sent
 */
public record StoredInvitation(Uri uri, Headers headers, Optional<String> branch, SipFlow flow, Dialog dialog) {
    static StoredInvitation of(SipRequest invite, Optional<String> branch, SipFlow flow, Dialog dialog) {
        Headers headers = invite.headers().only(branch.isPresent() ? "Route" : "Via", "From", "To", "Call-ID", "CSeq");
        return new StoredInvitation(invite.uri(), headers, branch, flow, dialog);
    }

    SipRequest invite() {
        return SipRequest.of("INVITE", uri).plus(headers);
    }
}
