package org.callsign.sip.jain;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.kernel.Fault;
import org.callsign.sip.Headers;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.RawMessage;
import org.callsign.sip.net.RejectionCounters;
import org.callsign.sip.net.TransportLimits;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Parses what has come, turns away what is unfit, and passes the rest on. Each packet is passed, answered or counted. */
final class InboundMessageHandler {
    private static final Logger LOG = LoggerFactory.getLogger(InboundMessageHandler.class);

    private static final Fault FAILED =
            new Fault("sip", "internal_error", "A request got 500, because checking it failed. The log has the cause.");

    private final JainMessageParser parser = new JainMessageParser();
    private final JainStack stack;
    private final BoundedQueueThread sender;
    private final RejectionCounters rejectionCounters;
    private final RequestSender requests;

    InboundMessageHandler(
            JainStack stack, BoundedQueueThread sender, RejectionCounters rejectionCounters, RequestSender requests) {
        this.requests = requests;
        this.stack = stack;
        this.sender = sender;
        this.rejectionCounters = rejectionCounters;
    }

    void take(RawMessage packet, Transport.Receiver receiver) {
        SIPMessage message = parse(packet);
        if (message instanceof PlainRequest request) {
            if (packet.over().isPresent() || !shed(request, packet, receiver)) {
                JainMessageParser.complete(request);
                request(request, packet, receiver);
            }
        } else if (message instanceof SIPResponse response) {
            JainMessageParser.complete(response);
            response(response, packet);
        } else {
            rejectionCounters.add(packet.over().orElse(Cause.MALFORMED));
            // Whatever follows on a stream is likely to be more of the same.
            stack.sockets.connections().close(packet.flow());
        }
    }

    /** Without a Via there is nobody to answer. */
    private @Nullable SIPMessage parse(RawMessage packet) {
        try {
            SIPMessage message = parser.skim(packet.bytes().array());
            return JainMessageConverter.headers(message).items("Via").isEmpty() ? null : message;
        } catch (ParseException | RuntimeException | StackOverflowError e) {
            LOG.debug(
                    "What came from {} is not SIP: {}",
                    packet.flow(),
                    e.getClass().getSimpleName());
            return null;
        }
    }

    /** Says whether there was no time for a request. A repeat of one that was accepted still gets its true answer. */
    private boolean shed(PlainRequest message, RawMessage packet, Transport.Receiver receiver) {
        Optional<SipResponse> refusal = receiver.earlyRefusal(JainMessageConverter.head(message), packet.flow());
        if (refusal.isPresent()) {
            NewRequest arrival =
                    new NewRequest(message, flow(message, packet, receiver), stack, sender, rejectionCounters);
            if (!arrival.passToTransaction()) {
                arrival.refuse(Cause.OVERLOAD, refusal.get());
            }
        }
        return refusal.isPresent();
    }

    private void request(PlainRequest message, RawMessage packet, Transport.Receiver receiver) {
        JainMessageParser.Notes notes = JainMessageParser.Notes.of(message);
        NewRequest arrival = new NewRequest(message, flow(message, packet, receiver), stack, sender, rejectionCounters);
        if (packet.over().equals(Optional.of(Cause.RATE))) {
            // A 503 could overtake the answer to a request that has been accepted.
            if (notes.defect.isPresent() || !arrival.passToTransaction()) {
                arrival.answer(SipResponse.unavailable("too many requests from this address"));
            }
            count(Cause.RATE);
        } else if (packet.over().isPresent()) {
            int largest =
                    packet.fromServer() ? TransportLimits.SERVER_MESSAGE_BYTES : TransportLimits.CLIENT_MESSAGE_BYTES;
            arrival.refuseAsTooLarge("more than " + largest + " bytes");
        } else if (notes.excess.isPresent()) {
            arrival.refuseAsTooLarge(notes.excess.get());
        } else if (notes.defect.isPresent()) {
            arrival.refuse(Cause.MALFORMED, SipResponse.refusal(400, notes.defect.get()));
        } else if (!arrival.passToTransaction()) {
            pass(arrival, receiver);
        }
    }

    private static void pass(NewRequest arrival, Transport.Receiver receiver) {
        try {
            receiver.arrived(arrival);
        } catch (RuntimeException e) {
            LOG.error("A {} from {} could not be checked", arrival.head().method(), arrival.flow(), e);
            receiver.refused(FAILED);
            arrival.answer(SipResponse.refusal(500, "the server failed to check the request"));
        }
    }

    /**
     * RFC 3261 18.2.2: a server is answered at the port in its Via, over UDP and once its connection has gone. A client
     * is answered where it sent from, as is a server that asks for that (RFC 3581) or is behind NAT.
     */
    private static SipFlow flow(PlainRequest message, RawMessage packet, Transport.Receiver receiver) {
        SipFlow flow = packet.flow();
        if (!packet.fromServer()) {
            return flow;
        }
        Endpoint source = flow.remote();
        String via = JainMessageConverter.headers(message).text("Via").orElse("");
        if (!flow.reliable() && ViaSentBy.isPort(via, source.port())) {
            return flow;
        }
        Optional<ViaSentBy> sentBy = ViaSentBy.of(via, source.transport());
        if (flow.reliable()) {
            return new SipFlow(source, flow.local(), sentBy.map(ViaSentBy::port));
        }
        return sentBy.filter(named -> !named.rport() && named.mayBe(source.host()) && receiver.listensAt(source.host()))
                .map(named -> new SipFlow(new Endpoint(source.transport(), source.host(), named.port()), flow.local()))
                .orElse(flow);
    }

    private void response(SIPResponse message, RawMessage packet) {
        JainMessageParser.Notes notes = JainMessageParser.Notes.of(message);
        int status = message.getStatusCode();
        if (packet.over().isPresent() || notes.excess.isPresent()) {
            count(packet.over().orElse(Cause.TOO_LARGE));
        } else if (notes.defect.isPresent()
                || status < 100
                || status > 699
                || message.getTopmostVia().getBranch() == null) {
            rejectionCounters.add(Cause.MALFORMED);
        } else if (stack.passResponse(message, packet.flow())) {
            deliver(message, packet.flow());
        }
    }

    /** Counts what broke the limit on rate or size. */
    private void count(Cause limit) {
        rejectionCounters.add(limit, limit == Cause.RATE ? RejectionCounters.OVER_RATE : RejectionCounters.TOO_LARGE);
    }

    private void deliver(SIPResponse message, SipFlow flow) {
        Headers headers = JainMessageConverter.headers(message);
        SipResponse response = new SipResponse(message.getStatusCode(), headers, Body.EMPTY);
        try {
            response = response.with(JainMessageConverter.body(JainMessageParser.Notes.of(message).content, headers));
        } catch (MalformedBodyException e) {
            LOG.debug("The body of a {} from {} is unreadable: {}", response.status(), flow, e.getMessage());
        }
        requests.received(response, message.getTopmostVia().getBranch(), flow);
    }
}
