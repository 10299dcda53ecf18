package org.callsign.sip.internal;

import java.util.Optional;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.UndecodedRequest;

/** A request from a transport that has decoded it, and started its transaction, already. */
record DecodedRequest(SipRequest head, SipFlow flow, Transport.Responder accept) implements UndecodedRequest {
    @Override
    public Optional<SipRequest> read() {
        return Optional.of(head);
    }

    @Override
    public SipResponse answer(SipResponse response) {
        SipResponse complete = Transport.inReplyTo(head, response, "none");
        accept.respond(complete);
        return complete;
    }

    @Override
    public void count(SipCounters.Cause cause) {
        // Such a transport has no counters.
    }
}
