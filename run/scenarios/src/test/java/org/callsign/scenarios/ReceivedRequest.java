package org.callsign.scenarios;

import org.callsign.sip.Dialog;
import org.callsign.sip.Headers;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;

/** A request that a test's agent has received. */
public final class ReceivedRequest {
    public final SipRequest request;
    private final ScriptedSipAgent agent;
    private final Transport.Responder responder;
    private final String tag;

    ReceivedRequest(ScriptedSipAgent agent, SipRequest request, Transport.Responder responder, String tag) {
        this.agent = agent;
        this.request = request;
        this.responder = responder;
        this.tag = request.toTag().orElse(tag);
    }

    /** Responds, and lets the world settle. */
    public void respond(SipResponse response) {
        post(response);
        agent.world.settle();
    }

    /** Responds without letting time pass. */
    public void post(SipResponse response) {
        boolean needsContact =
                response.status() < 300 && response.headers().text("Contact").isEmpty();
        responder.respond(
                Transport.inReplyTo(request, needsContact ? response.with("Contact", agent.contact()) : response, tag));
    }

    /** The dialog that a 2xx to it makes. */
    public Dialog dialog() {
        Headers headers = request.headers();
        return new Dialog(
                request.callId(),
                headers.text("To").orElseThrow() + (request.toTag().isPresent() ? "" : ";tag=" + tag),
                headers.text("From").orElseThrow(),
                request.uriIn("Contact").orElse(request.uri()),
                headers.items("Record-Route"),
                0,
                request.sequence(),
                agent.flow);
    }
}
