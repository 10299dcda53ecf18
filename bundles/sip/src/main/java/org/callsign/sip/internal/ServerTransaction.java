package org.callsign.sip.internal;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.sip.transport.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request from its admission to its final response and, for an INVITE that is accepted, to the ACK. */
final class ServerTransaction implements IncomingRequest {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTransaction.class);

    /** Only a handler that has failed or stopped takes this long. An INVITE may ring for minutes. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final Duration RINGING_PATIENCE = Duration.ofMinutes(10);

    private final Arrival arrival;
    private final RequestValidator.Admitted admitted;
    private final TrustClassifier trust;
    private final MessageOutlet messageOutlet;
    private final Runnable forget;
    private final String localTag;
    private Timer timer = Timer.NONE;
    private boolean answered;
    private Optional<SipResponse> accepted = Optional.empty();
    private Optional<SipResponse> unacknowledged = Optional.empty();
    private Optional<Reply<SipRequest>> cancelled = Optional.empty();
    private Optional<Reply<Optional<SipRequest>>> acknowledged = Optional.empty();

    /** A request as the transport gave it. */
    record Arrival(SipRequest request, SipFlow flow, Transport.Responder responder) {}

    /** @param forget runs when no CANCEL, ACK or copy of an INVITE can matter any more */
    ServerTransaction(
            Arrival arrival,
            RequestValidator.Admitted admitted,
            TrustClassifier trust,
            MessageOutlet messageOutlet,
            Runnable forget) {
        this.arrival = arrival;
        this.admitted = admitted;
        this.trust = trust;
        this.messageOutlet = messageOutlet;
        this.forget = forget;
        localTag = arrival.request().toTag().orElseGet(() -> admitted.feature().tag(messageOutlet.loop()));
    }

    void handleBy(RequestHandler handler) {
        boolean invite = request().is("INVITE");
        // Within a dialog anyone may be the sender, and the refusal of a stranger should be all that it gets.
        if (invite && !RequestValidator.inDialog(request())) {
            respond(SipResponse.of(100));
        }
        try {
            handler.handle(this);
        } catch (RuntimeException e) {
            LOG.error("A {} from {} could not be handled", request().method(), flow(), e);
            fail("handler_failed", "failed with " + e.getClass().getName());
        }
        if (invite && RequestValidator.inDialog(request())) {
            respond(SipResponse.of(100));
        }
        if (!answered) {
            timer = messageOutlet
                    .loop()
                    .after(invite ? RINGING_PATIENCE : PATIENCE, () -> fail("no_answer", "got no answer in time"));
        }
    }

    private void fail(String cause, String outcome) {
        String message = "a " + request().method() + " for the "
                + admitted.feature().name().toLowerCase(Locale.ROOT) + " function " + outcome;
        messageOutlet.loop().faults().refused(new Fault("sip", cause, message));
        respond(SipResponse.refusal(500, "the server could not handle the request"));
    }

    @Override
    public void respond(SipResponse response) {
        if (answered) {
            return;
        }
        SipResponse complete = messageOutlet.complete(request(), response, localTag);
        send(complete);
        if (!response.provisional()) {
            end();
            if (response.success() && request().is("INVITE")) {
                awaitAck(complete);
            } else {
                forget.run();
            }
        }
    }

    @Override
    public void acknowledge(SipResponse response) {
        if (!answered) {
            end();
            forget.run();
            messageOutlet.loop().afterCommit(() -> send(messageOutlet.complete(request(), response, localTag)));
        }
    }

    private void end() {
        answered = true;
        timer.cancel();
    }

    private void send(SipResponse complete) {
        messageOutlet.respond(complete, flow(), arrival.responder());
    }

    /** RFC 3261 13.3.1.4. The repeats go over any transport, since a later hop may be UDP. */
    private void awaitAck(SipResponse complete) {
        accepted = Optional.of(complete);
        unacknowledged = accepted;
        repeatAfter(SipTimers.T1);
        messageOutlet.loop().after(SipTimers.TRANSACTION, () -> {
            forget.run();
            ack(Optional.empty());
        });
    }

    private void repeatAfter(Duration interval) {
        timer = messageOutlet.loop().after(interval, () -> {
            unacknowledged.ifPresent(this::send);
            repeatAfter(Collections.min(List.of(interval.multipliedBy(2), SipTimers.T2)));
        });
    }

    Optional<SipResponse> accepted() {
        return accepted;
    }

    void ack(Optional<SipRequest> ack) {
        if (unacknowledged.isPresent()) {
            unacknowledged = Optional.empty();
            timer.cancel();
            acknowledged.ifPresent(reply -> reply.send(ack));
            acknowledged = Optional.empty();
            cancelled = Optional.empty();
        }
    }

    /** RFC 3261 9.2. */
    void cancel(SipRequest cancel) {
        if (!answered) {
            respond(SipResponse.of(487));
            cancelled.ifPresent(reply -> reply.send(cancel));
        }
    }

    @Override
    public SipRequest request() {
        return arrival.request();
    }

    @Override
    public SenderIdentity sender() {
        return admitted.sender();
    }

    @Override
    public SipFlow flow() {
        return arrival.flow();
    }

    @Override
    public SipFlow returnFlow() {
        return trust.returnFlow(sender(), flow());
    }

    @Override
    public boolean toControlling() {
        return RequestValidator.toControlling(
                request(), messageOutlet.directory().site());
    }

    @Override
    public boolean isFrom(SipFlow expected) {
        return trust.isSameSender(flow(), expected, messageOutlet.directory().site());
    }

    @Override
    public String localTag() {
        return localTag;
    }

    @Override
    public boolean answered() {
        return answered;
    }

    @Override
    public void onCancel(Reply<SipRequest> reply) {
        cancelled = Optional.of(reply);
    }

    @Override
    public void onAck(Reply<Optional<SipRequest>> reply) {
        acknowledged = Optional.of(reply);
    }
}
