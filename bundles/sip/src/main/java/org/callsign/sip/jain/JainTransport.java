package org.callsign.sip.jain;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.sip.SipException;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.HostResolver;
import org.callsign.sip.net.IngressLimiter;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.net.RawMessage;
import org.callsign.sip.net.RejectionCounters;
import org.callsign.sip.net.SipSockets;
import org.callsign.sip.net.TlsContext;
import org.callsign.sip.net.TransportLimits;
import org.callsign.sip.transport.TransportLoad;
import org.callsign.sip.transport.Transports;
import org.callsign.site.Endpoint;

/**
 * JAIN-SIP's parser and transactions on our sockets. One thread parses and one encodes, so each flow keeps its order.
 */
public final class JainTransport implements Transports.Open, SipCounters {

    /**
     * The limit on bytes that wait to be parsed. Cores and peers get twice this, so other senders cannot fill the queue
     * against them.
     */
    private static final int RECEIVE_QUEUE_BYTES = 16 * 1024 * 1024;

    private static final int OVERHEAD_PER_PACKET = 256;

    /** The receiver before the start and after the end. */
    private static final Receiver NO_RECEIVER = new Receiver() {
        @Override
        public boolean isServer(String address) {
            return false;
        }

        @Override
        public void request(SipRequest request, SipFlow flow, Responder responder) {}

        @Override
        public void response(SipResponse response, String branch, SipFlow flow) {}
    };

    private volatile Receiver receiver = NO_RECEIVER;
    private final RejectionCounters rejections = new RejectionCounters(fault -> receiver.refused(fault));
    private final Optional<String> advertised;
    private final SipSockets sockets;
    private final JainStack stack;
    private final BoundedQueueThread parserThread;
    private final BoundedQueueThread senderThread;
    private final InboundMessageHandler inbound;
    private final RequestSender requests;

    public JainTransport(List<Endpoint> listen, Optional<String> advertised) {
        this(listen, advertised, Optional.empty(), TransportLimits.DEFAULT);
    }

    /**
     * @param advertised the host to name in Via and Contact, if it is not the one that is bound
     * @throws IllegalStateException if an address cannot be bound
     */
    public JainTransport(
            List<Endpoint> listen, Optional<String> advertised, Optional<TlsContext> tls, TransportLimits limits) {
        this(listen, advertised, tls, limits, new HostResolver(MonotonicClock.SYSTEM));
    }

    public JainTransport(
            List<Endpoint> listen,
            Optional<String> advertised,
            Optional<TlsContext> tls,
            TransportLimits limits,
            HostResolver hostResolver) {
        this.advertised = advertised;
        sockets = new SipSockets(
                listen,
                tls,
                new IngressLimiter(limits, rejections, address -> receiver.isServer(address), this::queue),
                hostResolver);
        try {
            stack = JainStack.create(sockets, rejections);
        } catch (SipException e) {
            sockets.close();
            throw new IllegalStateException("the SIP stack does not start: " + e.getMessage(), e);
        }
        parserThread = new BoundedQueueThread("callsign-sip-parse");
        senderThread = new BoundedQueueThread("callsign-sip-send");
        NextHopTargets targets =
                new NextHopTargets(sockets, MonotonicClock.SYSTEM, address -> receiver.hasListeningPort(address));
        requests = new RequestSender(
                stack,
                senderThread,
                rejections,
                targets,
                this::localEnd,
                (response, branch, flow) -> receiver.response(response, branch, flow));
        sockets.connections().onClosed(requests::closed);
        inbound = new InboundMessageHandler(stack, senderThread, rejections, requests);
    }

    /** Where it listens, with the ports that were chosen for port 0. */
    public List<Endpoint> listeningPoints() {
        return sockets.listeningPoints();
    }

    @Override
    public synchronized void deliverTo(Receiver newReceiver) {
        boolean first = receiver.equals(NO_RECEIVER);
        receiver = newReceiver;
        if (first) {
            sockets.start();
        }
    }

    private void queue(RawMessage packet) {
        long queued = System.nanoTime();
        Runnable parse = () -> {
            Receiver target = receiver;
            if (BacklogShedding.drops(packet, parserThread.waiting(), Duration.ofNanos(System.nanoTime() - queued))) {
                rejections.add(Cause.OVERLOAD);
            } else if (!target.equals(NO_RECEIVER)) {
                inbound.handle(packet, target);
            }
        };
        int maxBytes = packet.fromServer() ? 2 * RECEIVE_QUEUE_BYTES : RECEIVE_QUEUE_BYTES;
        if (!parserThread.offer(parse, packet.bytes().limit() + OVERHEAD_PER_PACKET, maxBytes)) {
            rejections.add(Cause.OVERLOAD, RejectionCounters.RECEIVE_QUEUE_FULL);
        }
    }

    @Override
    public void send(SipRequest request, String branch, SipFlow flow) {
        requests.send(request, branch, flow);
    }

    @Override
    public Responder responderFor(SipRequest request, SipFlow flow) {
        ResponseWriter responseWriter = new ResponseWriter(request.headers(), flow.remote());
        return response -> senderThread.offer(
                () -> sockets.send(responseWriter.bytes(response), flow, () -> {}), 0, Long.MAX_VALUE);
    }

    @Override
    public Endpoint localEnd(SipFlow flow) {
        Endpoint local = sockets.localEnd(flow);
        return advertised
                .map(host -> new Endpoint(local.transport(), host, local.port()))
                .orElse(local);
    }

    @Override
    public boolean isCertified(SipFlow flow, String host) {
        return sockets.connections().isCertified(flow, host);
    }

    @Override
    public TransportLoad load() {
        return new TransportLoad(
                parserThread.waiting() + senderThread.waiting(),
                parserThread.delay().plus(senderThread.delay()),
                stack.isOverMemoryBudget());
    }

    @Override
    public long count(Cause cause) {
        return rejections.of(cause);
    }

    @Override
    public int connections() {
        return sockets.connections().count();
    }

    @Override
    public int transactions() {
        return stack.nonInviteTransactions.count()
                + stack.getServerTransactionTableSize()
                + stack.getClientTransactionTableSize();
    }

    @Override
    public void close() {
        receiver = NO_RECEIVER;
        senderThread.close();
        sockets.close();
        parserThread.close();
        stack.stop();
    }
}
