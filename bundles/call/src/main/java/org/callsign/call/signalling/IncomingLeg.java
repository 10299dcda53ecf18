package org.callsign.call.signalling;

import java.util.Optional;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.codec.Sdp;
import org.callsign.sip.Dialog;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** An INVITE that came to this server, at the inviting end of a leg. */
final class IncomingLeg extends SipLeg {
    private final IncomingRequest invite;
    private final ReliableProvisionalResponses reliable;

    IncomingLeg(CallDialogs dialogs, CallLeg leg, LocalIdentity localIdentity, IncomingRequest invite) {
        super(dialogs, leg, localIdentity, Dialog.answering(invite));
        this.invite = invite;
        reliable = new ReliableProvisionalResponses(loop, invite, this::hangUp);
    }

    @Override
    void open() {
        super.open();
        storeInvitation(early -> StoredInvitation.of(invite.request(), Optional.empty(), invite.flow(), early));
        invite.onCancel(loop.reply(cancel -> cancelled(cancel)));
    }

    @Override
    public void progressed(LegResponse progress) {
        session = progress.session();
        SipResponse response = response(progress).with("Supported", "norefersub");
        if (invite.request().headers().lists("Require", "100rel")) {
            reliable.send(response, () -> {});
        } else {
            invite.respond(response);
        }
    }

    @Override
    public void accepted(LegResponse acceptance) {
        session = acceptance.session();
        renegotiation.agreed(acceptance.content().body(), invite.request());
        Headers priority = acceptance.content().headers().only("Resource-Priority");
        LegResponse plain = acceptance.with(acceptance.content().without("Resource-Priority"));
        if (priority.fields().isEmpty() || !reliable.available()) {
            answer(plain);
        } else {
            correctPriority(plain, priority);
        }
    }

    /** TS 24.379 6.3.3.1.8: a reliable 183 with the SDP answer, then an UPDATE with the call's Resource-Priority. */
    private void correctPriority(LegResponse acceptance, Headers priority) {
        LegContent answer =
                LegContent.of(acceptance.content().sdp().orElseThrow().sdp());
        reliable.send(
                response(LegResponse.of(183).with(answer)),
                () -> sip.send(
                        request("UPDATE", LegContent.EMPTY.with(priority)).plus(target()),
                        dialog.flow(),
                        loop.reply(response -> {
                            if (!response.provisional()) {
                                answer(acceptance.with(acceptance.content().without(Sdp.class)));
                            }
                        })));
    }

    private void answer(LegResponse acceptance) {
        if (invite.answered()) {
            return;
        }
        establish(State.UNACKNOWLEDGED);
        reliable.stop();
        invite.onAck(loop.reply(this::acknowledged));
        // The session refresher is the caller at a focus, and this server at a terminating function (6.3.2.2.4.2).
        invite.respond(response(acceptance)
                .plus(renegotiation.timer.answer(invite.request(), !localIdentity.focus()))
                .with("Supported", localIdentity.focus() ? "timer, tdialog, norefersub" : "timer, tdialog"));
    }

    private void acknowledged(Optional<SipRequest> ack) {
        if (ack.isEmpty()) {
            hangUp();
        } else if (state == State.UNACKNOWLEDGED) {
            state = State.CONFIRMED;
            flush();
        }
    }

    @Override
    public void refused(SipResponse refusal) {
        // The client does not follow a redirection's Contact, but there must be one (11.1.1.4.2).
        session = Optional.of(dialogs.identities.allocate(localIdentity.psi()));
        boolean lacksContact =
                refusal.status() == 300 && refusal.headers().text("Contact").isEmpty();
        invite.respond(lacksContact ? response(LegResponse.of(refusal)) : refusal);
        end();
    }

    @Override
    void abandon(LegContent reason) {
        refused(SipResponse.of(480));
    }

    @Override
    void handleEarly(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        if (request.is("PRACK")) {
            reliable.acknowledge(incoming);
        } else if (request.is("BYE")) {
            incoming.respond(SipResponse.OK);
            invite.respond(SipResponse.of(487));
            cancelled(request);
        } else if (request.is("UPDATE") && request.body().isEmpty()) {
            incoming.respond(response(LegResponse.OK));
        } else {
            incoming.respond(renegotiation.busy());
        }
    }

    private void cancelled(SipRequest request) {
        leg.release(content(request));
        end();
    }

    @Override
    void end() {
        reliable.stop();
        super.end();
    }
}
