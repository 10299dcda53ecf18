package org.callsign.call.signalling;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Timer;
import org.callsign.sip.Dialog;
import org.callsign.sip.Expires;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.OutgoingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** An INVITE that this server sends, at the invited end of a leg. */
final class OutgoingLeg extends SipLeg {
    /** RFC 3261's timer C. A function that invites has a shorter limit of its own; one that relays has only this. */
    private static final Duration TIMER_C = Duration.ofMinutes(3);

    /** How long a CANCEL may go without its 487 before a BYE follows it (TS 24.379 11.1.1.4.2). */
    static final Duration CANCEL_TIMEOUT = Duration.ofSeconds(4);

    private final Map<String, Long> acknowledgedProgress = new HashMap<>(2);
    private SipRequest invite;
    private OutgoingRequest outgoing = () -> {};
    private Timer timer = Timer.NONE;
    private Optional<LegContent> abandoned = Optional.empty();
    private Optional<Sdp> earlyAnswer = Optional.empty();
    private Headers correctedPriority = Headers.NONE;
    private boolean hasDialog;

    /** @param invite complete but for what this hop adds */
    OutgoingLeg(
            CallDialogs dialogs,
            CallLeg leg,
            LocalIdentity localIdentity,
            SipRequest invite,
            SipFlow flow,
            Optional<Uri> session) {
        super(
                dialogs,
                leg,
                localIdentity,
                Dialog.answered(invite, SipResponse.OK.plus(invite.headers().only("To")), flow));
        this.invite = invite;
        this.session = session;
    }

    @Override
    void open() {
        super.open();
        invite = invite.plus(target()).with("Supported", "timer, 100rel, tdialog, norefersub");
        timer = loop.after(TIMER_C, () -> {
            leg.refuse(SipResponse.of(408));
            abandon(LegContent.EMPTY);
        });
        send();
        SipFlow flow = dialog.flow();
        storeInvitation(early -> StoredInvitation.of(invite, Optional.of(outgoing.branch()), flow, early));
    }

    private void send() {
        SipRequest request = invite.plus(renegotiation.timer.offer());
        outgoing = sip.send(request, dialog.flow(), loop.reply(this::responded));
        invitationChanged();
    }

    private void responded(SipResponse response) {
        if (response.provisional()) {
            proceeding(response);
        } else if (response.success()) {
            answered(response);
        } else if (abandoned.isEmpty() && renegotiation.timer.lengthen(response)) {
            dialog = dialog.next();
            invite = invite.with("CSeq", dialog.localSequence() + " INVITE");
            send();
        } else {
            // A client that cannot be reached says nothing about this server (RFC 3261 16.7).
            boolean unreachable =
                    response.status() == 503 && localIdentity.client().isPresent();
            leg.refuse(unreachable ? SipResponse.of(480) : LegSipMapping.refusal(invite, response, dialog.flow()));
            end();
        }
    }

    private void proceeding(SipResponse response) {
        if (response.toTag().isPresent()) {
            follow(response);
            if (response.headers().lists("Require", "100rel") && !acknowledge(response)) {
                return;
            }
        }
        earlyAnswer = response.part(Sdp.class).or(() -> earlyAnswer);
        LegResponse progress = LegSipMapping.answer(response, dialog.flow());
        leg.progress(progress.with(progress.content().without(Sdp.class)));
    }

    /** Sends the PRACK, unless this is a repeat (RFC 3262 clause 4). */
    private boolean acknowledge(SipResponse response) {
        long number = Expires.number(response.headers().text("RSeq").orElse("")).orElse(0);
        String fork = response.toTag().orElseThrow();
        if (number <= acknowledgedProgress.getOrDefault(fork, 0L)) {
            return false;
        }
        acknowledgedProgress.put(fork, number);
        sip.send(
                request("PRACK", LegContent.EMPTY).with("RAck", number + " " + invite.sequence() + " INVITE"),
                dialog.flow());
        return true;
    }

    private void answered(SipResponse response) {
        follow(response);
        timer.cancel();
        if (abandoned.isPresent()) {
            bye(abandoned.get());
            end();
            return;
        }
        establish(State.CONFIRMED);
        SipResponse whole = response.part(Sdp.class)
                .or(() -> earlyAnswer)
                .map(sdp -> response.with(response.body().with(sdp)))
                .orElse(response);
        renegotiation.agreed(invite.body(), whole);
        renegotiation.timer.answered(response);
        LegResponse acceptance = LegSipMapping.answer(whole, dialog.flow());
        leg.accept(acceptance.with(acceptance
                .content()
                .with(acceptance
                        .content()
                        .headers()
                        .without("Resource-Priority")
                        .plus(correctedPriority))));
    }

    private void follow(SipResponse response) {
        dialog = Dialog.answered(invite, response, dialog.flow()).at(dialog.localSequence());
        hasDialog = true;
        invitationChanged();
    }

    @Override
    void abandon(LegContent reason) {
        if (abandoned.isEmpty()) {
            abandoned = Optional.of(reason);
            outgoing.cancel();
            timer.cancel();
            timer = loop.after(CANCEL_TIMEOUT, () -> {
                if (hasDialog) {
                    bye(reason);
                }
            });
        }
    }

    /** An UPDATE corrects the priority (6.3.3.1.8). Anything else has overtaken the 200, which will be repeated. */
    @Override
    void handleEarly(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        if (request.is("UPDATE")) {
            correctedPriority = request.headers().only("Resource-Priority");
            earlyAnswer = request.part(Sdp.class).or(() -> earlyAnswer);
            Optional<Sdp> answer = request.part(Sdp.class).flatMap(offer -> invite.part(Sdp.class));
            incoming.respond(response(answer.map(LegResponse.OK::with).orElse(LegResponse.OK)));
        } else if (request.is("BYE")) {
            incoming.respond(SipResponse.OK);
            hangUp();
        } else {
            incoming.respond(request.is("PRACK") ? SipResponse.DOES_NOT_EXIST : LegResponse.GLARE.response());
        }
    }

    @Override
    void end() {
        timer.cancel();
        super.end();
    }
}
