package org.callsign.sip.transport;

import java.util.Optional;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A new request whose body is not decoded and which has no transaction yet, so rejecting it is cheap. Use it only on
 * the thread that delivers it.
 */
@ProviderType
public interface UndecodedRequest {
    /** The request, whose body may be left out. */
    SipRequest head();

    SipFlow flow();

    /** The request with its body. Empty if the body is malformed; an error response has then been sent. */
    Optional<SipRequest> read();

    /** Answers without keeping any state (RFC 3261 8.2.7), and gives the response as it was sent. */
    SipResponse answer(SipResponse response);

    /** Counts the request as rejected for this cause. */
    void count(SipCounters.Cause cause);

    /** Starts the server transaction, which absorbs retransmissions and must be given a final response. */
    Transport.Responder accept();
}
