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
    private static final Duration HANDLER_TIMEOUT = Duration.ofSeconds(30);

    private static final Duration INVITE_TIMEOUT = Duration.ofMinutes(10);

    private final TransportRequest arrival;
    private final RequestValidator.Admitted admitted;
    private final TrustClassifier trust;
    private final MessageOutlet outlet;
    private final Runnable onFinished;
    private final String localTag;
    private Timer timer = Timer.NONE;
    private boolean answered;
    private Optional<SipResponse> accepted = Optional.empty();
    private Optional<SipResponse> unacknowledged = Optional.empty();
    private Optional<Reply<SipRequest>> cancelled = Optional.empty();
    private Optional<Reply<Optional<SipRequest>>> acknowledged = Optional.empty();

    /** A request as the transport gave it. */
    record TransportRequest(SipRequest request, SipFlow flow, Transport.Responder responder) {}

    /** @param onFinished runs when no CANCEL, ACK or copy of an INVITE can matter any more */
    ServerTransaction(
            TransportRequest arrival,
            RequestValidator.Admitted admitted,
            TrustClassifier trust,
            MessageOutlet outlet,
            Runnable onFinished) {
        this.arrival = arrival;
        this.admitted = admitted;
        this.trust = trust;
        this.outlet = outlet;
        this.onFinished = onFinished;
        localTag = arrival.request().toTag().orElseGet(() -> admitted.feature().tag(outlet.loop()));
    }

    void handleBy(RequestHandler handler) {
        boolean invite = request().is("INVITE");
        // A re-INVITE gets its 100 after the handler has checked the sender, so that a third party gets only the
        // rejection.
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
            timer = outlet.loop()
                    .after(invite ? INVITE_TIMEOUT : HANDLER_TIMEOUT, () -> fail("no_answer", "got no answer in time"));
        }
    }

    private void fail(String cause, String outcome) {
        String message = "a " + request().method() + " for the "
                + admitted.feature().name().toLowerCase(Locale.ROOT) + " function " + outcome;
        outlet.loop().faults().refused(new Fault("sip", cause, message));
        respond(SipResponse.refusal(500, "the server could not handle the request"));
    }

    @Override
    public void respond(SipResponse response) {
        if (answered) {
            return;
        }
        SipResponse complete = outlet.complete(request(), response, localTag);
        send(complete);
        if (!response.provisional()) {
            end();
            if (response.success() && request().is("INVITE")) {
                awaitAck(complete);
            } else {
                onFinished.run();
            }
        }
    }

    @Override
    public void acknowledge(SipResponse response) {
        if (!answered) {
            end();
            onFinished.run();
            outlet.loop().afterCommit(() -> send(outlet.complete(request(), response, localTag)));
        }
    }

    private void end() {
        answered = true;
        timer.cancel();
    }

    private void send(SipResponse complete) {
        outlet.respond(complete, flow(), arrival.responder());
    }

    /** RFC 3261 13.3.1.4. The 2xx is retransmitted on every transport, since a later hop may be UDP. */
    private void awaitAck(SipResponse complete) {
        accepted = Optional.of(complete);
        unacknowledged = accepted;
        retransmitAfter(SipTimers.T1);
        outlet.loop().after(SipTimers.TRANSACTION, () -> {
            onFinished.run();
            ack(Optional.empty());
        });
    }

    private void retransmitAfter(Duration interval) {
        timer = outlet.loop().after(interval, () -> {
            unacknowledged.ifPresent(this::send);
            retransmitAfter(Collections.min(List.of(interval.multipliedBy(2), SipTimers.T2)));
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
        return RequestValidator.toControlling(request(), outlet.directory().site());
    }

    @Override
    public boolean isFrom(SipFlow expected) {
        return trust.isSameSender(flow(), expected, outlet.directory().site());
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
