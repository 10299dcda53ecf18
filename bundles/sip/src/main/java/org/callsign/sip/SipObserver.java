package org.callsign.sip;

import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that sees every message on the loop, for metrics and traces. It must be quick. */
@ConsumerType
public interface SipObserver {
    void received(SipMessage message, SipFlow flow);

    void sent(SipMessage message, SipFlow flow);
}
