package org.callsign.sip.jain;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.kernel.Fault;
import org.callsign.sip.Flow;
import org.callsign.sip.Headers;
import org.callsign.sip.Response;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.net.Limits;
import org.callsign.sip.net.Packet;
import org.callsign.sip.net.Tally;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Parses what has come, turns away what is unfit, and passes the rest on. Each packet is passed, answered or counted. */
final class Reception {
    private static final Logger LOG = LoggerFactory.getLogger(Reception.class);

    private static final Fault FAILED =
            new Fault("sip", "internal_error", "A request got 500, because checking it failed. The log has the cause.");

    private final Parser parser = new Parser();
    private final Stack stack;
    private final Stage sender;
    private final Tally tally;
    private final RequestSender requests;

    Reception(Stack stack, Stage sender, Tally tally, RequestSender requests) {
        this.requests = requests;
        this.stack = stack;
        this.sender = sender;
        this.tally = tally;
    }

    void take(Packet packet, Transport.Receiver receiver) {
        SIPMessage message = parse(packet);
        if (message instanceof PlainRequest request) {
            if (packet.over().isPresent() || !shed(request, packet, receiver)) {
                Parser.complete(request);
                request(request, packet, receiver);
            }
        } else if (message instanceof SIPResponse response) {
            Parser.complete(response);
            response(response, packet);
        } else {
            tally.add(packet.over().orElse(Cause.MALFORMED));
            // Whatever follows on a stream is likely to be more of the same.
            stack.sockets.connections().close(packet.flow());
        }
    }

    /** Without a Via there is nobody to answer. */
    private @Nullable SIPMessage parse(Packet packet) {
        try {
            SIPMessage message = parser.skim(packet.bytes().array());
            return Messages.headers(message).items("Via").isEmpty() ? null : message;
        } catch (ParseException | RuntimeException | StackOverflowError e) {
            LOG.debug(
                    "What came from {} is not SIP: {}",
                    packet.flow(),
                    e.getClass().getSimpleName());
            return null;
        }
    }

    /** Says whether there was no time for a request. A repeat of one that was accepted still gets its true answer. */
    private boolean shed(PlainRequest message, Packet packet, Transport.Receiver receiver) {
        Optional<Response> refusal = receiver.earlyRefusal(Messages.head(message), packet.flow());
        if (refusal.isPresent()) {
            NewRequest arrival = new NewRequest(message, flow(message, packet, receiver), stack, sender, tally);
            if (!arrival.passToTransaction()) {
                arrival.refuse(Cause.OVERLOAD, refusal.get());
            }
        }
        return refusal.isPresent();
    }

    private void request(PlainRequest message, Packet packet, Transport.Receiver receiver) {
        Parser.Notes notes = Parser.Notes.of(message);
        NewRequest arrival = new NewRequest(message, flow(message, packet, receiver), stack, sender, tally);
        if (packet.over().equals(Optional.of(Cause.RATE))) {
            // A 503 could overtake the answer to a request that has been accepted.
            if (notes.defect.isPresent() || !arrival.passToTransaction()) {
                arrival.answer(Response.unavailable("too many requests from this address"));
            }
            count(Cause.RATE);
        } else if (packet.over().isPresent()) {
            int largest = packet.fromServer() ? Limits.SERVER_MESSAGE_BYTES : Limits.CLIENT_MESSAGE_BYTES;
            arrival.refuseAsTooLarge("more than " + largest + " bytes");
        } else if (notes.excess.isPresent()) {
            arrival.refuseAsTooLarge(notes.excess.get());
        } else if (notes.defect.isPresent()) {
            arrival.refuse(Cause.MALFORMED, Response.refusal(400, notes.defect.get()));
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
            arrival.answer(Response.refusal(500, "the server failed to check the request"));
        }
    }

    /**
     * RFC 3261 18.2.2: a server is answered at the port in its Via, over UDP and once its connection has gone. A client
     * is answered where it sent from, as is a server that asks for that (RFC 3581) or is behind NAT.
     */
    private static Flow flow(PlainRequest message, Packet packet, Transport.Receiver receiver) {
        Flow flow = packet.flow();
        if (!packet.fromServer()) {
            return flow;
        }
        Endpoint source = flow.remote();
        String via = Messages.headers(message).text("Via").orElse("");
        if (!flow.reliable() && SentBy.isPort(via, source.port())) {
            return flow;
        }
        Optional<SentBy> sentBy = SentBy.of(via, source.transport());
        if (flow.reliable()) {
            return new Flow(source, flow.local(), sentBy.map(SentBy::port));
        }
        return sentBy.filter(named -> !named.rport() && named.mayBe(source.host()) && receiver.listensAt(source.host()))
                .map(named -> new Flow(new Endpoint(source.transport(), source.host(), named.port()), flow.local()))
                .orElse(flow);
    }

    private void response(SIPResponse message, Packet packet) {
        Parser.Notes notes = Parser.Notes.of(message);
        int status = message.getStatusCode();
        if (packet.over().isPresent() || notes.excess.isPresent()) {
            count(packet.over().orElse(Cause.TOO_LARGE));
        } else if (notes.defect.isPresent()
                || status < 100
                || status > 699
                || message.getTopmostVia().getBranch() == null) {
            tally.add(Cause.MALFORMED);
        } else if (stack.passResponse(message, packet.flow())) {
            deliver(message, packet.flow());
        }
    }

    /** Counts what broke the limit on rate or size. */
    private void count(Cause limit) {
        tally.add(limit, limit == Cause.RATE ? Tally.OVER_RATE : Tally.TOO_LARGE);
    }

    private void deliver(SIPResponse message, Flow flow) {
        Headers headers = Messages.headers(message);
        Response response = new Response(message.getStatusCode(), headers, Body.EMPTY);
        try {
            response = response.with(Messages.body(Parser.Notes.of(message).content, headers));
        } catch (MalformedBodyException e) {
            LOG.debug("The body of a {} from {} is unreadable: {}", response.status(), flow, e.getMessage());
        }
        requests.received(response, message.getTopmostVia().getBranch(), flow);
    }
}
