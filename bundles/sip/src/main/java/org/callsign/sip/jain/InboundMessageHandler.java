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

/**
 * Parses received messages, rejects invalid ones, and passes on the rest. Every packet is passed on, answered or
 * counted.
 */
final class InboundMessageHandler {
    private static final Logger LOG = LoggerFactory.getLogger(InboundMessageHandler.class);

    private static final Fault FAILED =
            new Fault("sip", "internal_error", "A request got 500, because checking it failed. The log has the cause.");

    private final JainMessageParser parser = new JainMessageParser();
    private final JainStack stack;
    private final BoundedQueueThread sender;
    private final RejectionCounters rejections;
    private final RequestSender requests;

    InboundMessageHandler(
            JainStack stack, BoundedQueueThread sender, RejectionCounters rejections, RequestSender requests) {
        this.requests = requests;
        this.stack = stack;
        this.sender = sender;
        this.rejections = rejections;
    }

    void handle(RawMessage packet, Transport.Receiver receiver) {
        SIPMessage message = parse(packet);
        if (message instanceof PlainRequest request) {
            if (packet.exceededLimit().isPresent() || !shed(request, packet, receiver)) {
                JainMessageParser.attachTypedHeaders(request);
                request(request, packet, receiver);
            }
        } else if (message instanceof SIPResponse response) {
            JainMessageParser.attachTypedHeaders(response);
            response(response, packet);
        } else {
            rejections.add(packet.exceededLimit().orElse(Cause.MALFORMED));
            // The rest of the stream is probably not SIP either.
            stack.sockets.connections().close(packet.flow());
        }
    }

    /** Without a Via there is nobody to answer. */
    private @Nullable SIPMessage parse(RawMessage packet) {
        try {
            SIPMessage message = parser.parseHead(packet.bytes().array());
            return JainMessageConverter.headers(message).items("Via").isEmpty() ? null : message;
        } catch (ParseException | RuntimeException | StackOverflowError e) {
            LOG.debug(
                    "What came from {} is not SIP: {}",
                    packet.flow(),
                    e.getClass().getSimpleName());
            return null;
        }
    }

    /**
     * Rejects a request under overload, and returns whether it has been dealt with. A retransmission of an accepted
     * request still gets that request's response.
     */
    private boolean shed(PlainRequest message, RawMessage packet, Transport.Receiver receiver) {
        Optional<SipResponse> refusal = receiver.earlyRefusal(JainMessageConverter.head(message), packet.flow());
        if (refusal.isPresent()) {
            NewRequest arrival = new NewRequest(message, flow(message, packet, receiver), stack, sender, rejections);
            if (!arrival.passToTransaction()) {
                arrival.refuse(Cause.OVERLOAD, refusal.get());
            }
        }
        return refusal.isPresent();
    }

    private void request(PlainRequest message, RawMessage packet, Transport.Receiver receiver) {
        JainMessageParser.ParseState state = JainMessageParser.ParseState.of(message);
        NewRequest arrival = new NewRequest(message, flow(message, packet, receiver), stack, sender, rejections);
        if (packet.exceededLimit().equals(Optional.of(Cause.RATE))) {
            // A 503 could overtake the answer to a request that has been accepted.
            if (state.defect.isPresent() || !arrival.passToTransaction()) {
                arrival.answer(SipResponse.unavailable("too many requests from this address"));
            }
            count(Cause.RATE);
        } else if (packet.exceededLimit().isPresent()) {
            int largest =
                    packet.fromServer() ? TransportLimits.SERVER_MESSAGE_BYTES : TransportLimits.CLIENT_MESSAGE_BYTES;
            arrival.refuseAsTooLarge("more than " + largest + " bytes");
        } else if (state.sizeViolation.isPresent()) {
            arrival.refuseAsTooLarge(state.sizeViolation.get());
        } else if (state.defect.isPresent()) {
            arrival.refuse(Cause.MALFORMED, SipResponse.refusal(400, state.defect.get()));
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
        return sentBy.filter(named ->
                        !named.rport() && named.mayBe(source.host()) && receiver.hasListeningPort(source.host()))
                .map(named -> new SipFlow(new Endpoint(source.transport(), source.host(), named.port()), flow.local()))
                .orElse(flow);
    }

    private void response(SIPResponse message, RawMessage packet) {
        JainMessageParser.ParseState state = JainMessageParser.ParseState.of(message);
        int status = message.getStatusCode();
        if (packet.exceededLimit().isPresent() || state.sizeViolation.isPresent()) {
            count(packet.exceededLimit().orElse(Cause.TOO_LARGE));
        } else if (state.defect.isPresent()
                || status < 100
                || status > 699
                || message.getTopmostVia().getBranch() == null) {
            rejections.add(Cause.MALFORMED);
        } else if (stack.passResponse(message, packet.flow())) {
            deliver(message, packet.flow());
        }
    }

    /** Counts a message that exceeded the rate limit or the size limit. */
    private void count(Cause limit) {
        rejections.add(limit, limit == Cause.RATE ? RejectionCounters.OVER_RATE : RejectionCounters.TOO_LARGE);
    }

    private void deliver(SIPResponse message, SipFlow flow) {
        Headers headers = JainMessageConverter.headers(message);
        SipResponse response = new SipResponse(message.getStatusCode(), headers, Body.EMPTY);
        try {
            response =
                    response.with(JainMessageConverter.body(JainMessageParser.ParseState.of(message).content, headers));
        } catch (MalformedBodyException e) {
            LOG.debug("The body of a {} from {} is unreadable: {}", response.status(), flow, e.getMessage());
        }
        requests.received(response, message.getTopmostVia().getBranch(), flow);
    }
}
