package org.callsign.client;

import java.io.UncheckedIOException;
import org.callsign.client.Call.State;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings.AnswerMode;
import org.callsign.codec.Sdp;
import org.callsign.sip.Dialog;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** The callee's side of setting up a call (TS 24.379 6.2.3). */
final class IncomingCallSetup {
    private final ClientUserAgent agent;
    private final ClientCallDialog session;
    private final ClientCallMedia media;
    private final ClientTransport.Received received;
    private final SipRequest invite;
    private boolean settled;

    IncomingCallSetup(
            ClientUserAgent agent, ClientCallDialog session, ClientCallMedia media, ClientTransport.Received received) {
        this.agent = agent;
        this.session = session;
        this.media = media;
        this.received = received;
        invite = received.request();
    }

    String callId() {
        return invite.callId();
    }

    void begin(AnswerMode setting) {
        session.info = invite.info();
        session.updateInfo(invite.info());
        session.enter(new Dialog(
                invite.callId(),
                invite.headers().text("To").orElseThrow() + ";tag=" + received.tag(),
                invite.headers().text("From").orElseThrow(),
                invite.uriIn("Contact").orElse(invite.uri()),
                invite.headers().items("Record-Route"),
                0,
                invite.sequence(),
                agent.transport.flow()));
        // A BYE in the early dialog leaves the INVITE to be answered too (RFC 3261 15.1.2).
        ClientEventLoop.whenDone(session.connected, () -> settle(SipResponse.of(487)));
        if (invite.part(Sdp.class).filter(ClientCallMedia::canAnswer).isEmpty()) {
            refuse(SipResponse.of(488));
        } else if (isAutomatic(setting)) {
            answer();
        } else {
            boolean group = invite.info().has(McpttInfo.CALLING_GROUP_ID);
            received.respond(SipResponse.of(group ? 183 : 180).with("Contact", agent.contact()));
            session.state.set(State.RINGING);
        }
    }

    private boolean isAutomatic(AnswerMode setting) {
        return invite.headers()
                .value("Priv-Answer-Mode")
                .or(() -> invite.headers().value("Answer-Mode").filter(mode -> setting == AnswerMode.AUTOMATIC))
                .map(mode -> mode.value().equalsIgnoreCase("Auto"))
                .orElse(setting == AnswerMode.AUTOMATIC);
    }

    void answer() {
        if (settled) {
            return;
        }
        try {
            Sdp answer = media.answer(invite.part(Sdp.class).orElseThrow());
            settled = true;
            session.accept(received, Body.of(answer));
            session.connect();
        } catch (UncheckedIOException noPorts) {
            refuse(SipResponse.refusal(500, "the client has no ports for media"));
        }
    }

    void decline() {
        refuse(SipResponse.of(480).with(McpttWarning.DECLINED));
    }

    /** A CANCEL that crosses the answer changes nothing. */
    void cancelled(ClientTransport.Received cancel) {
        new ClientTransport.Received(cancel.request(), received.tag(), cancel.responder()).respond(SipResponse.OK);
        refuse(SipResponse.of(487));
    }

    private void refuse(SipResponse response) {
        if (!settled) {
            settle(response);
            session.end(new RefusedException(response));
        }
    }

    private void settle(SipResponse response) {
        if (!settled) {
            settled = true;
            received.respond(response);
        }
    }
}
