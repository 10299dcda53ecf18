package org.callsign.sip.transport;

import java.util.Optional;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A new request that has cost little so far: its body is not decoded, and it has no transaction. Used on the thread
 * that offers it.
 */
@ProviderType
public interface UndecodedRequest {
    /** The request, whose body may be left out. */
    SipRequest head();

    SipFlow flow();

    /** The request with its body. If that cannot be read, the sender has been told why. */
    Optional<SipRequest> read();

    /** Answers without keeping any state (RFC 3261 8.2.7), and gives the response as it was sent. */
    SipResponse answer(SipResponse response);

    /** Notes why the request goes no further. */
    void count(SipCounters.Cause cause);

    /** Starts the server transaction, which absorbs retransmissions and must be given a final response. */
    Transport.Responder accept();
}
