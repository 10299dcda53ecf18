package org.callsign.sip.internal;

import java.util.List;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;
import org.callsign.sip.Flow;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.SipObserver;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Directory;

/** The way out, on the loop: every message passes the observers here, and none leaves a node that is not in charge. */
record Wire(
        Loop loop, Directory directory, Transport transport, Supplier<List<SipObserver>> observers, LeaseFence fence) {
    Wire(Loop loop, Directory directory, Transport transport, Supplier<List<SipObserver>> observers) {
        this(loop, directory, transport, observers, new LeaseFence(loop));
    }

    void send(Request request, String branch, Flow flow) {
        fence.pass(
                () -> {
                    transport.send(request, branch, flow);
                    sent(request, flow);
                },
                () -> {});
    }

    void respond(Response complete, Flow flow, Transport.Responder responder) {
        fence.pass(
                () -> {
                    responder.respond(complete);
                    sent(complete, flow);
                },
                complete.provisional() ? () -> {} : responder::abandon);
    }

    void sent(Message message, Flow flow) {
        observers.get().forEach(observer -> observer.sent(message, flow));
    }

    void received(Message message, Flow flow) {
        observers.get().forEach(observer -> observer.received(message, flow));
    }

    /** A response made ready to send. Any thread. */
    Response complete(Request request, Response response, String toTag) {
        return Transport.inReplyTo(request, response.signedBy(directory.site().domain()), toTag);
    }
}
