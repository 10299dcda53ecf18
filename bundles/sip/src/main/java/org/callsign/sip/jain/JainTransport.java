package org.callsign.sip.jain;

import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import org.callsign.codec.Body;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.SipCounters;
import org.callsign.sip.net.Entrance;
import org.callsign.sip.net.Limits;
import org.callsign.sip.net.Packet;
import org.callsign.sip.net.Sockets;
import org.callsign.sip.net.Tally;
import org.callsign.sip.net.Tls;
import org.callsign.sip.transport.Load;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.Transports;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** JAIN-SIP's parser and transactions on our sockets. One thread parses and one encodes, so each flow keeps its order. */
public final class JainTransport implements Transports.Open, SipCounters {
    private static final Logger LOG = LoggerFactory.getLogger(JainTransport.class);

    /** For what waits to be parsed. Cores and peers have twice the room, so strangers cannot take all of it. */
    private static final int INTAKE_BYTES = 16 * 1024 * 1024;

    private static final int BYTES_A_PACKET = 256;
    private static final int LARGEST_DATAGRAM = 65_000;
    private static final int UNSENT_REQUESTS = 100_000;

    private final Tally tally = new Tally();
    private final Optional<String> advertised;
    private final Sockets sockets;
    private final Stack stack;
    private final Stage intake;
    private final Stage sender;
    private final Reception reception;
    private volatile @Nullable Receiver receiver;

    public JainTransport(List<Endpoint> listen, Optional<String> advertised) {
        this(listen, advertised, Optional.empty(), Limits.DEFAULT);
    }

    /**
     * @param advertised the host to name in Via and Contact, if it is not the one that is bound
     * @throws IllegalStateException if an address cannot be bound
     */
    public JainTransport(List<Endpoint> listen, Optional<String> advertised, Optional<Tls> tls, Limits limits) {
        this.advertised = advertised;
        sockets = new Sockets(listen, tls, new Entrance(limits, tally, this::isServer, this::queue));
        try {
            stack = Stack.create(sockets, tally);
        } catch (SipException e) {
            sockets.close();
            throw new IllegalStateException("the SIP stack does not start: " + e.getMessage(), e);
        }
        intake = new Stage("callsign-sip-parse");
        sender = new Stage("callsign-sip-send");
        reception = new Reception(stack, sender, tally);
    }

    /** Where it listens, with the ports that were chosen for port 0. */
    public List<Endpoint> listeningPoints() {
        return sockets.listeningPoints();
    }

    @Override
    public synchronized void deliverTo(Receiver newReceiver) {
        boolean first = receiver == null;
        receiver = newReceiver;
        if (first) {
            sockets.start();
        }
    }

    private boolean isServer(String address) {
        Receiver target = receiver;
        return target != null && target.isServer(address);
    }

    private void queue(Packet packet) {
        long queued = System.nanoTime();
        Runnable parse = () -> {
            Receiver target = receiver;
            if (Backlog.drops(packet, intake.waiting(), Duration.ofNanos(System.nanoTime() - queued))) {
                tally.add(Cause.OVERLOAD);
            } else if (target != null) {
                reception.take(packet, target);
            }
        };
        int room = packet.fromServer() ? 2 * INTAKE_BYTES : INTAKE_BYTES;
        if (!intake.offer(parse, packet.bytes().limit() + BYTES_A_PACKET, room)) {
            tally.add(Cause.OVERLOAD);
        }
    }

    @Override
    public void send(Request request, String branch, Flow flow) {
        Request head = request.with(Body.EMPTY);
        Consumer<Response> failure = response -> {
            Receiver target = receiver;
            if (target != null) {
                target.response(Transport.inReplyTo(head, response, "none"), branch, flow);
            }
        };
        // Which address Via names depends on the far end's.
        sockets.whenResolved(flow, () -> {
            if (!sender.offer(() -> transmit(request, branch, flow, failure), 1, UNSENT_REQUESTS)) {
                failure.accept(Response.refusal(503, "too much waits to be sent"));
            }
        });
    }

    private void transmit(Request request, String branch, Flow flow, Consumer<Response> failure) {
        Runnable unreachable = () -> failure.accept(Response.refusal(503, "the next hop cannot be reached"));
        try {
            Endpoint local = localEnd(flow);
            byte[] bytes = Messages.bytes(request, local, branch);
            if (!flow.reliable() && bytes.length > LARGEST_DATAGRAM) {
                failure.accept(Response.of(513));
            } else if (request.is("ACK")) {
                sockets.send(bytes, flow, () -> {});
            } else {
                stack.send(
                        PlainRequest.outline(request, local, branch, bytes),
                        flow,
                        unreachable,
                        () -> failure.accept(Response.of(408)));
            }
        } catch (SipException | ParseException | InvalidArgumentException | RuntimeException e) {
            LOG.debug("A {} could not be sent to {}: {}", request.method(), flow, e.toString());
            unreachable.run();
        }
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
        receiver = null;
        sender.close();
        sockets.close();
        intake.close();
        stack.stop();
    }
}
