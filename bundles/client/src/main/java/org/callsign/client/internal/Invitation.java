package org.callsign.client.internal;

import java.io.UncheckedIOException;
import org.callsign.client.Call.State;
import org.callsign.client.RefusedException;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings.AnswerMode;
import org.callsign.codec.Sdp;
import org.callsign.sip.Dialog;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;

/** The callee's side of setting up a call (TS 24.379 6.2.3). */
final class Invitation {
    private final Agent agent;
    private final Session session;
    private final Voice voice;
    private final Link.Received received;
    private final Request invite;
    private boolean settled;

    Invitation(Agent agent, Session session, Voice voice, Link.Received received) {
        this.agent = agent;
        this.session = session;
        this.voice = voice;
        this.received = received;
        invite = received.request();
    }

    String callId() {
        return invite.callId();
    }

    void begin(AnswerMode setting) {
        session.info = invite.info();
        session.learn(invite.info());
        session.enter(new Dialog(
                invite.callId(),
                invite.headers().text("To").orElseThrow() + ";tag=" + received.tag(),
                invite.headers().text("From").orElseThrow(),
                invite.uriIn("Contact").orElse(invite.uri()),
                invite.headers().items("Record-Route"),
                0,
                invite.sequence(),
                agent.link.flow()));
        // A BYE in the early dialog leaves the INVITE to be answered too (RFC 3261 15.1.2).
        Worker.whenDone(session.connected, () -> settle(Response.of(487)));
        if (invite.part(Sdp.class).filter(Voice::canAnswer).isEmpty()) {
            refuse(Response.of(488));
        } else if (isAutomatic(setting)) {
            answer();
        } else {
            boolean group = invite.info().has(McpttInfo.CALLING_GROUP_ID);
            received.respond(Response.of(group ? 183 : 180).with("Contact", agent.contact()));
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
            Sdp answer = voice.answer(invite.part(Sdp.class).orElseThrow());
            settled = true;
            session.accept(received, Body.of(answer));
            session.connect();
        } catch (UncheckedIOException noPorts) {
            refuse(Response.refusal(500, "the client has no ports for media"));
        }
    }

    void decline() {
        refuse(Response.of(480).with(Warning.DECLINED));
    }

    /** A CANCEL that crosses the answer changes nothing. */
    void cancelled(Link.Received cancel) {
        new Link.Received(cancel.request(), received.tag(), cancel.responder()).respond(Response.OK);
        refuse(Response.of(487));
    }

    private void refuse(Response response) {
        if (!settled) {
            settle(response);
            session.end(new RefusedException(response));
        }
    }

    private void settle(Response response) {
        if (!settled) {
            settled = true;
            received.respond(response);
        }
    }
}
