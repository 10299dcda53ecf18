package org.callsign.sip.internal;

import java.util.List;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipObserver;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Directory;

/**
 * Sends messages from the loop. It shows every message to the observers, and sends none unless this node holds the
 * lease.
 */
record MessageOutlet(
        Loop loop, Directory directory, Transport transport, Supplier<List<SipObserver>> observers, LeaseFence fence) {
    MessageOutlet(Loop loop, Directory directory, Transport transport, Supplier<List<SipObserver>> observers) {
        this(loop, directory, transport, observers, new LeaseFence(loop));
    }

    void send(SipRequest request, String branch, SipFlow flow) {
        fence.pass(
                () -> {
                    transport.send(request, branch, flow);
                    sent(request, flow);
                },
                () -> {});
    }

    void respond(SipResponse complete, SipFlow flow, Transport.Responder responder) {
        fence.pass(
                () -> {
                    responder.respond(complete);
                    sent(complete, flow);
                },
                complete.provisional() ? () -> {} : responder::abandon);
    }

    void sent(SipMessage message, SipFlow flow) {
        observers.get().forEach(observer -> observer.sent(message, flow));
    }

    void received(SipMessage message, SipFlow flow) {
        observers.get().forEach(observer -> observer.received(message, flow));
    }

    /** Adds the headers that a response copies from its request, and the host name in its warnings. Any thread. */
    SipResponse complete(SipRequest request, SipResponse response, String toTag) {
        return Transport.inReplyTo(
                request, response.withWarnAgent(directory.site().domain()), toTag);
    }
}
