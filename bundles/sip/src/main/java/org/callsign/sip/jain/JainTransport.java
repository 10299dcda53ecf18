package org.callsign.sip.jain;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.stack.HopImpl;
import java.io.IOException;
import java.net.InetAddress;
import java.text.ParseException;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TooManyListenersException;
import java.util.concurrent.ConcurrentHashMap;
import javax.sip.ClientTransaction;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import javax.sip.SipProvider;
import org.callsign.codec.Body;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.transport.Transports;
import org.callsign.site.Endpoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sockets and transactions on JAIN-SIP. */
public final class JainTransport implements Transports.Open {
    private static final Logger LOG = LoggerFactory.getLogger(JainTransport.class);

    private final Map<Endpoint, SipProvider> providers = new LinkedHashMap<>();
    private final Map<SipProvider, Endpoint> listeningPoints = new ConcurrentHashMap<>();
    private final Lanes lanes = new Lanes();
    private final Listener listener = new Listener(listeningPoints, lanes);
    private final Optional<String> advertised;
    private final Stack stack;

    /**
     * @param advertised the host to name in Via and Contact, if it is not the one that is bound
     * @throws IllegalStateException if an address cannot be bound
     */
    public JainTransport(List<Endpoint> listen, Optional<String> advertised) {
        this.advertised = advertised;
        try {
            stack = Stack.create();
        } catch (SipException e) {
            throw new IllegalStateException("the SIP stack does not start: " + e.getMessage(), e);
        }
        for (Endpoint local : listen) {
            try {
                SipProvider provider = stack.createSipProvider(stack.createListeningPoint(
                        local.host(), local.port(), local.transport().name()));
                providers.put(local, provider);
                listeningPoints.put(provider, local);
                provider.addSipListener(listener);
            } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
                close();
                throw new IllegalStateException("cannot listen on " + local + ": " + e.getMessage(), e);
            }
        }
    }

    @Override
    public void deliverTo(Receiver receiver) {
        listener.receiver = receiver;
    }

    @Override
    public void send(Request request, String branch, Flow flow) {
        Listener.Sent sent = new Listener.Sent(request.with(Body.EMPTY), branch, flow);
        if (!lanes.offer(flow, () -> transmit(request, sent))) {
            listener.fail(sent, Response.refusal(503, "the next hop takes no more"));
        }
    }

    private void transmit(Request request, Listener.Sent sent) {
        Flow flow = sent.flow();
        Endpoint remote = flow.remote();
        try {
            PlainRequest message = Messages.of(request, localEnd(flow), sent.branch());
            if (!flow.reliable() && !Messages.fitsDatagram(message)) {
                listener.fail(sent, Response.of(513));
                return;
            }
            String address = InetAddress.getByName(remote.host()).getHostAddress();
            message.hop = new HopImpl(address, remote.port(), remote.transport().name());
            SipProvider provider = requireNonNull(providers.get(listeningPoint(flow)));
            if (request.is("ACK")) {
                provider.sendRequest(message);
            } else {
                ClientTransaction transaction = provider.getNewClientTransaction(message);
                transaction.setApplicationData(sent);
                transaction.sendRequest();
            }
        } catch (IOException | SipException | ParseException | InvalidArgumentException | RuntimeException e) {
            LOG.debug("A {} could not be sent to {}: {}", request.method(), flow, e.toString());
            listener.fail(sent, Response.refusal(503, "the next hop cannot be reached"));
        }
    }

    @Override
    public Endpoint localEnd(Flow flow) {
        Endpoint local = listeningPoint(flow);
        return advertised
                .map(host -> new Endpoint(local.transport(), host, local.port()))
                .orElse(local);
    }

    /** The flow's own, if this node has it; else the first that suits best. */
    private Endpoint listeningPoint(Flow flow) {
        Endpoint remote = flow.remote();
        return flow.local()
                .filter(providers::containsKey)
                .orElseGet(() -> Collections.min(
                        providers.keySet(),
                        Comparator.<Endpoint, Boolean>comparing(local -> local.transport() != remote.transport())
                                .thenComparing(local -> local.host().contains(":")
                                        != remote.host().contains(":"))));
    }

    @Override
    public void close() {
        listener.receiver = null;
        lanes.close();
        stack.stop();
    }
}
