package org.callsign.sip.internal;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.sip.Flow;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.sip.Timeouts;
import org.callsign.sip.transport.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request from its admission to its final response and, for an INVITE that is accepted, to the ACK. */
final class ServerTransaction implements Incoming {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTransaction.class);

    /** Only a handler that has failed or stopped takes this long. An INVITE may ring for minutes. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final Duration RINGING_PATIENCE = Duration.ofMinutes(10);

    private final Arrival arrival;
    private final Gate.Admitted admitted;
    private final Trust trust;
    private final Wire wire;
    private final Runnable forget;
    private final String localTag;
    private Timer timer = Timer.NONE;
    private boolean answered;
    private Optional<Response> accepted = Optional.empty();
    private Optional<Response> unacknowledged = Optional.empty();
    private Optional<Reply<Request>> cancelled = Optional.empty();
    private Optional<Reply<Optional<Request>>> acknowledged = Optional.empty();

    /** A request as the transport gave it. */
    record Arrival(Request request, Flow flow, Transport.Responder responder) {}

    /** @param forget runs when no CANCEL, ACK or copy of an INVITE can matter any more */
    ServerTransaction(Arrival arrival, Gate.Admitted admitted, Trust trust, Wire wire, Runnable forget) {
        this.arrival = arrival;
        this.admitted = admitted;
        this.trust = trust;
        this.wire = wire;
        this.forget = forget;
        localTag = arrival.request().toTag().orElseGet(() -> admitted.feature().tag(wire.loop()));
    }

    void handleBy(RequestHandler handler) {
        boolean invite = request().is("INVITE");
        // Within a dialog anyone may be the sender, and the refusal of a stranger should be all that it gets.
        if (invite && !Gate.inDialog(request())) {
            respond(Response.of(100));
        }
        try {
            handler.handle(this);
        } catch (RuntimeException e) {
            LOG.error("A {} from {} could not be handled", request().method(), flow(), e);
            fail("handler_failed", "failed with " + e.getClass().getName());
        }
        if (invite && Gate.inDialog(request())) {
            respond(Response.of(100));
        }
        if (!answered) {
            timer = wire.loop()
                    .after(invite ? RINGING_PATIENCE : PATIENCE, () -> fail("no_answer", "got no answer in time"));
        }
    }

    private void fail(String cause, String outcome) {
        String message = "a " + request().method() + " for the "
                + admitted.feature().name().toLowerCase(Locale.ROOT) + " function " + outcome;
        wire.loop().faults().refused(new Fault("sip", cause, message));
        respond(Response.refusal(500, "the server could not handle the request"));
    }

    @Override
    public void respond(Response response) {
        if (answered) {
            return;
        }
        Response complete = wire.complete(request(), response, localTag);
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
    public void acknowledge(Response response) {
        if (!answered) {
            end();
            forget.run();
            wire.loop().afterCommit(() -> send(wire.complete(request(), response, localTag)));
        }
    }

    private void end() {
        answered = true;
        timer.cancel();
    }

    private void send(Response complete) {
        wire.respond(complete, flow(), arrival.responder());
    }

    /** RFC 3261 13.3.1.4. The repeats go over any transport, since a later hop may be UDP. */
    private void awaitAck(Response complete) {
        accepted = Optional.of(complete);
        unacknowledged = accepted;
        repeatAfter(Timeouts.T1);
        wire.loop().after(Timeouts.TRANSACTION, () -> {
            forget.run();
            ack(Optional.empty());
        });
    }

    private void repeatAfter(Duration interval) {
        timer = wire.loop().after(interval, () -> {
            unacknowledged.ifPresent(this::send);
            repeatAfter(Collections.min(List.of(interval.multipliedBy(2), Timeouts.T2)));
        });
    }

    Optional<Response> accepted() {
        return accepted;
    }

    void ack(Optional<Request> ack) {
        if (unacknowledged.isPresent()) {
            unacknowledged = Optional.empty();
            timer.cancel();
            acknowledged.ifPresent(reply -> reply.send(ack));
            acknowledged = Optional.empty();
            cancelled = Optional.empty();
        }
    }

    /** RFC 3261 9.2. */
    void cancel(Request cancel) {
        if (!answered) {
            respond(Response.of(487));
            cancelled.ifPresent(reply -> reply.send(cancel));
        }
    }

    @Override
    public Request request() {
        return arrival.request();
    }

    @Override
    public Sender sender() {
        return admitted.sender();
    }

    @Override
    public Flow flow() {
        return arrival.flow();
    }

    @Override
    public Flow returnFlow() {
        return trust.returnFlow(sender(), flow());
    }

    @Override
    public boolean toControlling() {
        return Gate.toControlling(request(), wire.directory().site());
    }

    @Override
    public boolean isFrom(Flow expected) {
        return trust.isSameSender(flow(), expected, wire.directory().site());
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
    public void onCancel(Reply<Request> reply) {
        cancelled = Optional.of(reply);
    }

    @Override
    public void onAck(Reply<Optional<Request>> reply) {
        acknowledged = Optional.of(reply);
    }
}
