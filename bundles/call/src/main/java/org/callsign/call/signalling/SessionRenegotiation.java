package org.callsign.call.signalling;

import static org.callsign.call.context.CallRefusedException.require;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Timer;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.OutgoingRequest;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/** The re-INVITEs and UPDATEs of one dialog, in both directions (RFC 3261 clause 14, RFC 3311). */
final class SessionRenegotiation {
    final SessionTimer timer;

    private final SipLeg sipLeg;
    private Optional<Sdp> ours = Optional.empty();
    private Optional<Sdp> theirs = Optional.empty();

    /** Our latest description after the first, even if it was refused. */
    private Optional<Sdp> lastSent = Optional.empty();

    private Optional<IncomingRequest> serving = Optional.empty();
    private Optional<Modification> waiting = Optional.empty();
    private Timer timeout = Timer.NONE;
    private OutgoingRequest latestReinvite = () -> {};

    /** Takes the final response to our re-INVITE, while there is one under way. */
    private Optional<Consumer<SipResponse>> sending = Optional.empty();

    private int moves;
    private boolean awaitsAck;
    private boolean allowsUpdate;

    private record Modification(LegContent offer, Consumer<LegResponse> reply) {}

    SessionRenegotiation(SipLeg sipLeg) {
        this.sipLeg = sipLeg;
        // Whatever establishes or changes the dialog also starts its interval again.
        timer = new SessionTimer(sipLeg.loop, this::refresh, sipLeg::hangUp, () -> sipLeg.storeEntry.changed());
    }

    void restore(StoredDialog stored) {
        ours = stored.ours().flatMap(SessionRenegotiation::parse);
        theirs = stored.theirs().flatMap(SessionRenegotiation::parse);
        allowsUpdate = stored.allowsUpdate();
        timer.restore(stored.interval());
    }

    private static Optional<Sdp> parse(String text) {
        try {
            return Optional.of(Sdp.parse(text));
        } catch (MalformedBodyException damaged) {
            return Optional.empty();
        }
    }

    Optional<Sdp> ours() {
        return ours;
    }

    Optional<Sdp> theirs() {
        return theirs;
    }

    boolean allowsUpdate() {
        return allowsUpdate;
    }

    /** An offer has been answered, by whichever side. */
    void agreed(Body sent, SipMessage received) {
        ours = sent.part(Sdp.class).or(() -> ours);
        theirs = received.part(Sdp.class).or(() -> theirs);
        allowsUpdate |= received.headers().lists("Allow", "UPDATE");
    }

    boolean awaitsAck() {
        return awaitsAck;
    }

    /** An earlier offer from the same side is still being answered (RFC 3261 14.2). */
    SipResponse busy() {
        return SipResponse.of(500)
                .with("Retry-After", Integer.toString(sipLeg.loop.random().nextInt(11)));
    }

    void serve(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        try {
            SessionTimer.check(request);
            if (request.is("UPDATE") && request.body().isEmpty()) {
                incoming.respond(sipLeg.response(LegResponse.OK).plus(timer.answer(request)));
                return;
            }
            require(sending.isEmpty() && waiting.isEmpty(), LegResponse.GLARE.response());
            if (serving.isPresent()) {
                throw new CallRefusedException(busy());
            }
        } catch (CallRefusedException refusal) {
            incoming.respond(refusal.response());
            return;
        }
        serving = Optional.of(incoming);
        // Without an offer the media stay as they are until the ACK answers the offer in our 200.
        LegContent content = sipLeg.content(request);
        LegContent offer = request.part(Sdp.class)
                .or(() -> theirs.map(Sdp::repeated))
                .map(content::with)
                .orElse(content);
        sipLeg.leg.modify(offer, answer -> respond(incoming, answer));
    }

    private void respond(IncomingRequest incoming, LegResponse answer) {
        SipRequest request = incoming.request();
        serving = Optional.empty();
        if (!answer.success() || incoming.answered()) {
            incoming.respond(answer.response());
            return;
        }
        LegContent content = request.is("INVITE") || request.part(Sdp.class).isPresent()
                ? versioned(answer.content(), request.part(Sdp.class).isPresent() ? sdp -> sdp : Sdp::freshOffer)
                : answer.content().without(Sdp.class);
        agreed(content.body(), request);
        if (request.is("INVITE")) {
            awaitsAck = true;
            incoming.onAck(sipLeg.loop.reply(this::acknowledged));
        }
        incoming.respond(sipLeg.response(answer.with(content)).plus(timer.answer(request)));
    }

    /** Only this hop knows which descriptions the far end has seen, so it numbers them (RFC 3264 clause 8). */
    private LegContent versioned(LegContent content, UnaryOperator<Sdp> change) {
        Optional<Sdp> next = content.body()
                .part(Sdp.class)
                .map(change)
                .map(sdp -> lastSent.or(() -> ours).map(sdp::following).orElse(sdp));
        lastSent = next.or(() -> lastSent);
        return next.map(content::with).orElse(content);
    }

    private void acknowledged(Optional<SipRequest> ack) {
        awaitsAck = false;
        ack.ifPresentOrElse(this::follow, sipLeg::hangUp);
        sipLeg.flush();
    }

    /** Takes the answer to an offer that this hop made itself, and passes it on only if the media have changed. */
    private void follow(SipMessage answer) {
        Optional<Sdp> sdp = answer.part(Sdp.class);
        if (sdp.isPresent() && !sdp.equals(theirs)) {
            theirs = sdp;
            sipLeg.storeEntry.changed();
            sipLeg.leg.modify(sipLeg.content(answer).with(Headers.NONE).with(Body.of(sdp.get())), ignored -> {});
        }
    }

    void modify(LegContent offer, Consumer<LegResponse> reply) {
        if (serving.isPresent() || waiting.isPresent()) {
            reply.accept(LegResponse.GLARE);
        } else {
            waiting = Optional.of(new Modification(offer, reply));
            sipLeg.flush();
        }
    }

    /** Called when the dialog may send. */
    void flush() {
        if (waiting.isPresent() && sending.isEmpty()) {
            Modification next = waiting.get();
            waiting = Optional.empty();
            LegContent offer = versioned(next.offer(), sdp -> sdp);
            reinvite(offer, response -> {
                if (response.success()) {
                    agreed(offer.body(), response);
                }
                next.reply().accept(LegSipMapping.answer(response, sipLeg.dialog.flow()));
            });
        }
    }

    private void refresh() {
        if (allowsUpdate) {
            send("UPDATE", LegContent.EMPTY, response -> {});
        } else {
            repeatOffer(answer -> {});
        }
    }

    /** Finds out whether the far end still has the dialog, if that can be done without a re-INVITE. */
    void probe() {
        if (allowsUpdate && sending.isEmpty()) {
            refresh();
        }
    }

    /** A re-INVITE that changes no media. It refreshes the session and our Contact. */
    void repeatOffer(Consumer<LegResponse> reply) {
        if (sending.isPresent() || awaitsAck || serving.isPresent()) {
            reply.accept(LegResponse.GLARE);
            return;
        }
        LegContent offer = versioned(ours.map(LegContent::of).orElse(LegContent.EMPTY), Sdp::repeated);
        reinvite(offer, response -> {
            if (response.success()) {
                ours = offer.body().part(Sdp.class);
                follow(response);
            }
            reply.accept(LegResponse.of(response.status()));
        });
    }

    private void reinvite(LegContent offer, Consumer<SipResponse> outcome) {
        sending = Optional.of(outcome);
        latestReinvite = send("INVITE", offer, this::settle);
        timeout = sipLeg.loop.after(SipTimers.TRANSACTION, latestReinvite::cancel);
    }

    private void settle(SipResponse response) {
        sending.ifPresent(outcome -> {
            sending = Optional.empty();
            timeout.cancel();
            outcome.accept(response);
            sipLeg.flush();
        });
    }

    /**
     * The far end has moved. Timeouts at its old address are ignored, and a pending re-INVITE gets 491 to be retried.
     */
    void moved() {
        moves++;
        latestReinvite.cancel();
        settle(LegResponse.GLARE.response());
    }

    private OutgoingRequest send(String method, LegContent content, Consumer<SipResponse> outcome) {
        SipRequest request =
                sipLeg.request(method, content).plus(sipLeg.target()).plus(timer.offer());
        int movesBefore = moves;
        return sipLeg.sip.send(request, sipLeg.dialog.flow(), sipLeg.loop.reply(response -> {
            if (response.provisional() || sipLeg.state == SipLeg.State.ENDED || moves != movesBefore) {
                return;
            }
            if (response.status() == 408 || response.status() == 481) {
                sipLeg.hangUp(); // RFC 3261 12.2.1.2
                return;
            }
            if (response.success()) {
                sipLeg.dialog = sipLeg.dialog.after(response);
                timer.answered(response);
            } else {
                timer.lengthen(response);
            }
            outcome.accept(response);
        }));
    }

    /** After a provisional response, only a CANCEL bounds the wait for a final one (RFC 3261 9.1). */
    void close() {
        timer.stop();
        timeout.cancel();
        latestReinvite.cancel();
        serving.ifPresent(incoming -> incoming.respond(SipResponse.of(487)));
    }
}
