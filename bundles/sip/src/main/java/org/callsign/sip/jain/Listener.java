package org.callsign.sip.jain;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.header.ViaList;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.io.IOException;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionAlreadyExistsException;
import javax.sip.TransactionTerminatedEvent;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.sip.Flow;
import org.callsign.sip.Headers;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes the stack's events, decodes the bodies, refuses what cannot be read, and passes on the rest. */
final class Listener implements SipListener {
    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

    private final Map<SipProvider, Endpoint> listeningPoints;
    private final Lanes lanes;
    volatile Transport.@Nullable Receiver receiver;

    /** What a client transaction remembers, to make up the response that does not come. */
    record Sent(Request request, String branch, Flow flow) {}

    Listener(Map<SipProvider, Endpoint> listeningPoints, Lanes lanes) {
        this.listeningPoints = listeningPoints;
        this.lanes = lanes;
    }

    @Override
    public void processRequest(RequestEvent event) {
        Transport.Receiver target = receiver;
        if (target == null) {
            return;
        }
        SipProvider provider = (SipProvider) event.getSource();
        SIPRequest message = (SIPRequest) event.getRequest();
        Flow flow = flow(provider, message);
        try {
            deliver(message, flow, responder(provider, message, flow), target);
        } catch (TransactionAlreadyExistsException repeated) {
            LOG.debug("A request from {} came again", flow);
        } catch (SipException | ParseException | RuntimeException e) {
            LOG.warn("A request from {} was dropped: {}", flow, e.toString());
        }
    }

    private static void deliver(SIPRequest message, Flow flow, Transport.Responder responder, Transport.Receiver to) {
        Headers headers = Messages.headers(message);
        Optional<Uri> uri = Uri.parse(message.getRequestURI().toString());
        Request request = new Request(message.getMethod(), uri.orElse(Uri.of("sip:invalid")), headers, Body.EMPTY);
        Optional<Response> refusal = Parser.Notes.of(message)
                .defect
                .or(() -> uri.isEmpty() ? Optional.of("malformed Request-URI") : Optional.empty())
                .map(defect -> Response.refusal(400, defect));
        if (headers.text("Content-Encoding")
                .filter(name -> !name.equalsIgnoreCase("identity"))
                .isPresent()) {
            refusal = Optional.of(Response.of(415).with("Accept-Encoding", "identity"));
        }
        try {
            if (refusal.isEmpty()) {
                to.request(request.with(Messages.body(message, headers)), flow, responder);
            }
        } catch (MalformedBodyException e) {
            refusal = Optional.of(Response.refusal(400, String.valueOf(e.getMessage())));
        }
        refusal.ifPresent(response -> responder.respond(Transport.inReplyTo(request, response, "unread")));
    }

    private Transport.Responder responder(SipProvider provider, SIPRequest message, Flow flow)
            throws SipException, ParseException {
        if (message.getMethod().equals("ACK")) {
            return response -> {};
        }
        // Responses go back where the request came from, and never to an address that it merely names.
        Via via = message.getTopmostVia();
        via.removeParameter("maddr");
        via.setTransport(flow.remote().transport().name());
        via.setParameter("received", flow.remote().host());
        via.setParameter("rport", Integer.toString(flow.remote().port()));
        ViaList vias = message.getViaHeaders();
        SIPServerTransaction transaction = (SIPServerTransaction) provider.getNewServerTransaction(message);
        AtomicBoolean ended = new AtomicBoolean();
        return response -> lanes.offer(flow, () -> {
            try {
                SIPResponse encoded = Messages.of(response, vias);
                if (ended.getAndSet(ended.get() || !response.provisional())) {
                    provider.sendResponse(encoded);
                } else {
                    transaction.sendMessage(encoded);
                }
            } catch (IOException | SipException | ParseException | RuntimeException e) {
                LOG.debug("A {} could not be sent to {}: {}", response.status(), flow, e.toString());
            }
        });
    }

    @Override
    public void processResponse(ResponseEvent event) {
        SIPResponse message = (SIPResponse) event.getResponse();
        Flow flow = flow((SipProvider) event.getSource(), message);
        Headers headers = Messages.headers(message);
        Response response = new Response(message.getStatusCode(), headers, Body.EMPTY);
        try {
            response = response.with(Messages.body(message, headers));
        } catch (MalformedBodyException e) {
            LOG.debug("The body of a {} from {} is unreadable: {}", response.status(), flow, e.getMessage());
        }
        Transport.Receiver target = receiver;
        String branch = message.getTopmostVia().getBranch();
        if (target != null && branch != null) {
            target.response(response, branch, flow);
        }
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        if (!event.isServerTransaction() && event.getClientTransaction().getApplicationData() instanceof Sent sent) {
            fail(sent, Response.of(408));
        }
    }

    /** Reports, as a response, that none will come. */
    void fail(Sent sent, Response failure) {
        Transport.Receiver target = receiver;
        if (target != null) {
            target.response(Transport.inReplyTo(sent.request(), failure, "none"), sent.branch(), sent.flow());
        }
    }

    private Flow flow(SipProvider provider, SIPMessage message) {
        Endpoint local = requireNonNull(listeningPoints.get(provider));
        String host = message.getPeerPacketSourceAddress().getHostAddress();
        return new Flow(new Endpoint(local.transport(), host, message.getPeerPacketSourcePort()), Optional.of(local));
    }

    @Override
    public void processIOException(IOExceptionEvent event) {
        LOG.debug("The connection to {}:{} failed", event.getHost(), event.getPort());
    }

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}
}
