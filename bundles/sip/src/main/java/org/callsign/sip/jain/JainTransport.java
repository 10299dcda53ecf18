package org.callsign.sip.jain;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.sip.SipException;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.net.Entrance;
import org.callsign.sip.net.Hosts;
import org.callsign.sip.net.Limits;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.net.Packet;
import org.callsign.sip.net.Sockets;
import org.callsign.sip.net.Tally;
import org.callsign.sip.net.Tls;
import org.callsign.sip.transport.Load;
import org.callsign.sip.transport.Transports;
import org.callsign.site.Endpoint;

/** JAIN-SIP's parser and transactions on our sockets. One thread parses and one encodes, so each flow keeps its order. */
public final class JainTransport implements Transports.Open, SipCounters {

    /** For what waits to be parsed. Cores and peers have twice the room, so strangers cannot take all of it. */
    private static final int INTAKE_BYTES = 16 * 1024 * 1024;

    private static final int BYTES_A_PACKET = 256;

    /** The receiver before the start and after the end. */
    private static final Receiver NOBODY = new Receiver() {
        @Override
        public boolean isServer(String address) {
            return false;
        }

        @Override
        public void request(Request request, Flow flow, Responder responder) {}

        @Override
        public void response(Response response, String branch, Flow flow) {}
    };

    private volatile Receiver receiver = NOBODY;
    private final Tally tally = new Tally(fault -> receiver.refused(fault));
    private final Optional<String> advertised;
    private final Sockets sockets;
    private final Stack stack;
    private final Stage intake;
    private final Stage sender;
    private final Reception reception;
    private final RequestSender requests;

    public JainTransport(List<Endpoint> listen, Optional<String> advertised) {
        this(listen, advertised, Optional.empty(), Limits.DEFAULT);
    }

    /**
     * @param advertised the host to name in Via and Contact, if it is not the one that is bound
     * @throws IllegalStateException if an address cannot be bound
     */
    public JainTransport(List<Endpoint> listen, Optional<String> advertised, Optional<Tls> tls, Limits limits) {
        this(listen, advertised, tls, limits, new Hosts(MonotonicClock.SYSTEM));
    }

    public JainTransport(
            List<Endpoint> listen, Optional<String> advertised, Optional<Tls> tls, Limits limits, Hosts hosts) {
        this.advertised = advertised;
        sockets = new Sockets(
                listen, tls, new Entrance(limits, tally, address -> receiver.isServer(address), this::queue), hosts);
        try {
            stack = Stack.create(sockets, tally);
        } catch (SipException e) {
            sockets.close();
            throw new IllegalStateException("the SIP stack does not start: " + e.getMessage(), e);
        }
        intake = new Stage("callsign-sip-parse");
        sender = new Stage("callsign-sip-send");
        Targets targets = new Targets(sockets, MonotonicClock.SYSTEM, address -> receiver.listensAt(address));
        requests = new RequestSender(
                stack,
                sender,
                tally,
                targets,
                this::localEnd,
                (response, branch, flow) -> receiver.response(response, branch, flow));
        sockets.connections().onClosed(requests::closed);
        reception = new Reception(stack, sender, tally, requests);
    }

    /** Where it listens, with the ports that were chosen for port 0. */
    public List<Endpoint> listeningPoints() {
        return sockets.listeningPoints();
    }

    @Override
    public synchronized void deliverTo(Receiver newReceiver) {
        boolean first = receiver.equals(NOBODY);
        receiver = newReceiver;
        if (first) {
            sockets.start();
        }
    }

    private void queue(Packet packet) {
        long queued = System.nanoTime();
        Runnable parse = () -> {
            Receiver target = receiver;
            if (Backlog.drops(packet, intake.waiting(), Duration.ofNanos(System.nanoTime() - queued))) {
                tally.add(Cause.OVERLOAD);
            } else if (!target.equals(NOBODY)) {
                reception.take(packet, target);
            }
        };
        int room = packet.fromServer() ? 2 * INTAKE_BYTES : INTAKE_BYTES;
        if (!intake.offer(parse, packet.bytes().limit() + BYTES_A_PACKET, room)) {
            tally.add(Cause.OVERLOAD, Tally.INTAKE_FULL);
        }
    }

    @Override
    public void send(Request request, String branch, Flow flow) {
        requests.send(request, branch, flow);
    }

    @Override
    public Responder responderFor(Request request, Flow flow) {
        Echo echo = new Echo(request.headers(), flow.remote());
        return response -> sender.offer(() -> sockets.send(echo.bytes(response), flow, () -> {}), 0, Long.MAX_VALUE);
    }

    @Override
    public Endpoint localEnd(Flow flow) {
        Endpoint local = sockets.localEnd(flow);
        return advertised
                .map(host -> new Endpoint(local.transport(), host, local.port()))
                .orElse(local);
    }

    @Override
    public boolean isCertified(Flow flow, String host) {
        return sockets.connections().isCertified(flow, host);
    }

    @Override
    public Load load() {
        return new Load(intake.waiting() + sender.waiting(), intake.delay().plus(sender.delay()), stack.isCrowded());
    }

    @Override
    public long count(Cause cause) {
        return tally.of(cause);
    }

    @Override
    public int connections() {
        return sockets.connections().count();
    }

    @Override
    public int transactions() {
        return stack.answers.count() + stack.getServerTransactionTableSize() + stack.getClientTransactionTableSize();
    }

    @Override
    public void close() {
        receiver = NOBODY;
        sender.close();
        sockets.close();
        intake.close();
        stack.stop();
    }
}
