package org.callsign.sip.internal;

import java.util.Optional;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.SipCounters;
import org.callsign.sip.transport.Arrival;
import org.callsign.sip.transport.Transport;

/** A request from a transport that has decoded it, and started its transaction, already. */
record Decoded(Request head, Flow flow, Transport.Responder accept) implements Arrival {
    @Override
    public Optional<Request> read() {
        return Optional.of(head);
    }

    @Override
    public Response answer(Response response) {
        Response complete = Transport.inReplyTo(head, response, "none");
        accept.respond(complete);
        return complete;
    }

    @Override
    public void count(SipCounters.Cause cause) {
        // Such a transport has no counters.
    }
}
