package org.callsign.sip;

import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that takes the requests of one feature. */
@ConsumerType
public interface RequestHandler {
    SipFeature feature();

    /** Called on the loop, for any method but ACK, CANCEL and OPTIONS. If it throws, the request gets 500. */
    void handle(IncomingRequest incoming);
}
