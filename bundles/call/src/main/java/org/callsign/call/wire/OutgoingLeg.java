package org.callsign.call.wire;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Timer;
import org.callsign.sip.Dialog;
import org.callsign.sip.Expires;
import org.callsign.sip.Flow;
import org.callsign.sip.Headers;
import org.callsign.sip.Incoming;
import org.callsign.sip.Outgoing;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/** An INVITE that this server sends, at the invited end of a leg. */
final class OutgoingLeg extends SipLeg {
    /** RFC 3261's timer C. A function that invites has a shorter limit of its own; one that relays has only this. */
    private static final Duration LONGEST_RINGING = Duration.ofMinutes(3);

    /** How long a CANCEL may go without its 487 before a BYE follows it (TS 24.379 11.1.1.4.2). */
    static final Duration CANCEL_PATIENCE = Duration.ofSeconds(4);

    private final Map<String, Long> acknowledgedProgress = new HashMap<>(2);
    private Request invite;
    private Outgoing outgoing = () -> {};
    private Timer timer = Timer.NONE;
    private Optional<Content> abandoned = Optional.empty();
    private Optional<Sdp> earlyAnswer = Optional.empty();
    private Headers correctedPriority = Headers.NONE;
    private boolean hasDialog;

    /** @param invite complete but for what this hop adds */
    OutgoingLeg(Dialogs dialogs, Leg leg, Face face, Request invite, Flow flow, Optional<Uri> session) {
        super(
                dialogs,
                leg,
                face,
                Dialog.answered(invite, Response.OK.plus(invite.headers().only("To")), flow));
        this.invite = invite;
        this.session = session;
    }

    @Override
    void open() {
        super.open();
        invite = invite.plus(target()).with("Supported", "timer, 100rel, tdialog, norefersub");
        timer = loop.after(LONGEST_RINGING, () -> {
            leg.refuse(Response.of(408));
            abandon(Content.EMPTY);
        });
        send();
        Flow flow = dialog.flow();
        keepInvitation(early -> StoredInvitation.of(invite, Optional.of(outgoing.branch()), flow, early));
    }

    private void send() {
        Request request = invite.plus(renegotiation.timer.offer());
        outgoing = sip.send(request, dialog.flow(), loop.reply(this::responded));
        invitationChanged();
    }

    private void responded(Response response) {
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
            boolean unreachable = response.status() == 503 && face.client().isPresent();
            leg.refuse(unreachable ? Response.of(480) : Hop.refusal(invite, response, dialog.flow()));
            end();
        }
    }

    private void proceeding(Response response) {
        if (response.toTag().isPresent()) {
            follow(response);
            if (response.headers().lists("Require", "100rel") && !acknowledge(response)) {
                return;
            }
        }
        earlyAnswer = response.part(Sdp.class).or(() -> earlyAnswer);
        Answer progress = Hop.answer(response, dialog.flow());
        leg.progress(progress.with(progress.content().without(Sdp.class)));
    }

    /** Sends the PRACK, unless this is a repeat (RFC 3262 clause 4). */
    private boolean acknowledge(Response response) {
        long number = Expires.number(response.headers().text("RSeq").orElse("")).orElse(0);
        String fork = response.toTag().orElseThrow();
        if (number <= acknowledgedProgress.getOrDefault(fork, 0L)) {
            return false;
        }
        acknowledgedProgress.put(fork, number);
        sip.send(
                request("PRACK", Content.EMPTY).with("RAck", number + " " + invite.sequence() + " INVITE"),
                dialog.flow());
        return true;
    }

    private void answered(Response response) {
        follow(response);
        timer.cancel();
        if (abandoned.isPresent()) {
            bye(abandoned.get());
            end();
            return;
        }
        establish(State.CONFIRMED);
        Response whole = response.part(Sdp.class)
                .or(() -> earlyAnswer)
                .map(sdp -> response.with(response.body().with(sdp)))
                .orElse(response);
        renegotiation.agreed(invite.body(), whole);
        renegotiation.timer.answered(response);
        Answer acceptance = Hop.answer(whole, dialog.flow());
        leg.accept(acceptance.with(acceptance
                .content()
                .with(acceptance
                        .content()
                        .headers()
                        .without("Resource-Priority")
                        .plus(correctedPriority))));
    }

    private void follow(Response response) {
        dialog = Dialog.answered(invite, response, dialog.flow()).at(dialog.localSequence());
        hasDialog = true;
        invitationChanged();
    }

    @Override
    void abandon(Content reason) {
        if (abandoned.isEmpty()) {
            abandoned = Optional.of(reason);
            outgoing.cancel();
            timer.cancel();
            timer = loop.after(CANCEL_PATIENCE, () -> {
                if (hasDialog) {
                    bye(reason);
                }
            });
        }
    }

    /** An UPDATE corrects the priority (6.3.3.1.8). Anything else has overtaken the 200, which will be repeated. */
    @Override
    void handleEarly(Incoming incoming) {
        Request request = incoming.request();
        if (request.is("UPDATE")) {
            correctedPriority = request.headers().only("Resource-Priority");
            earlyAnswer = request.part(Sdp.class).or(() -> earlyAnswer);
            Optional<Sdp> answer = request.part(Sdp.class).flatMap(offer -> invite.part(Sdp.class));
            incoming.respond(response(answer.map(Answer.OK::with).orElse(Answer.OK)));
        } else if (request.is("BYE")) {
            incoming.respond(Response.OK);
            hangUp();
        } else {
            incoming.respond(request.is("PRACK") ? Response.DOES_NOT_EXIST : Answer.GLARE.response());
        }
    }

    @Override
    void end() {
        timer.cancel();
        super.end();
    }
}
