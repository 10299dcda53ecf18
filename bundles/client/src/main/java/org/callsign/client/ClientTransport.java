package org.callsign.client;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.client.TrafficListener.Direction;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.Transports;
import org.callsign.site.Endpoint;

/** An endpoint's transport. It hands each message to the client and the dialog that it is for. */
final class ClientTransport implements Transport.Receiver {
    private static final int ATTEMPTS_TO_BIND = 10;

    final ClientEventLoop loop = new ClientEventLoop();
    final List<TrafficListener> listeners = new CopyOnWriteArrayList<>();

    /** By local tag. */
    final Map<String, Consumer<Received>> dialogs = new HashMap<>();

    /** By branch. */
    final Map<String, Consumer<SipResponse>> transactions = new HashMap<>();

    private final Map<Uri, Consumer<Received>> clients = new ConcurrentHashMap<>();
    private final SecureRandom random = new SecureRandom();
    private final Transports.Open stack;
    private final SipFlow flow;
    private final Endpoint local;

    /** A request, and the way to answer it. */
    record Received(SipRequest request, String tag, Consumer<SipResponse> responder) {
        void respond(SipResponse response) {
            responder.accept(Transport.inReplyTo(request, response, tag));
        }
    }

    private ClientTransport(Endpoint server, Endpoint local) {
        this.local = local;
        flow = SipFlow.to(server);
        stack = Transports.open(List.of(local));
    }

    static ClientTransport open(Endpoint server) throws IOException {
        if (server.transport() == Endpoint.Transport.TLS) {
            throw new IllegalArgumentException("the soft client speaks UDP and TCP, not TLS");
        }
        InetSocketAddress remote = new InetSocketAddress(InetAddress.getByName(server.host()), server.port());
        Endpoint resolved = new Endpoint(server.transport(), remote.getAddress().getHostAddress(), server.port());
        // The stack cannot choose a port itself, and another process may take the one chosen for it.
        for (int attempt = 1; ; attempt++) {
            try {
                ClientTransport transport = new ClientTransport(resolved, freeEndpoint(server.transport(), remote));
                transport.stack.deliverTo(transport);
                return transport;
            } catch (IllegalStateException taken) {
                if (attempt == ATTEMPTS_TO_BIND) {
                    throw new IOException(taken.getMessage(), taken);
                }
            }
        }
    }

    private static Endpoint freeEndpoint(Endpoint.Transport kind, InetSocketAddress remote) throws IOException {
        try (DatagramSocket probe = new DatagramSocket()) {
            probe.connect(remote);
            return new Endpoint(kind, probe.getLocalAddress().getHostAddress(), probe.getLocalPort());
        }
    }

    Endpoint local() {
        return local;
    }

    void listen(TrafficListener listener) {
        listeners.add(listener);
    }

    SipFlow flow() {
        return flow;
    }

    String token() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }

    void serve(Uri identity, Consumer<Received> client) {
        if (clients.putIfAbsent(identity, client) != null) {
            throw new IllegalArgumentException(identity + " has a client on this endpoint already");
        }
    }

    void send(SipRequest request, String branch) {
        show("From", Direction.SENT, request);
        stack.send(request, branch, flow);
    }

    @Override
    public void request(SipRequest request, SipFlow from, Transport.Responder responder) {
        if (!from.remote().host().equals(flow.remote().host())) {
            responder.respond(Transport.inReplyTo(request, SipResponse.FORBIDDEN, token()));
            return;
        }
        loop.execute(() -> {
            show("To", Direction.RECEIVED, request);
            dispatch(new Received(request, request.toTag().orElseGet(this::token), response -> {
                show("To", Direction.SENT, response);
                responder.respond(response);
            }));
        });
    }

    private void dispatch(Received received) {
        SipRequest request = received.request();
        boolean inDialog = request.toTag().isPresent();
        Consumer<Received> handler = inDialog
                ? dialogs.get(received.tag())
                : clients.getOrDefault(
                        request.uri(), clients.get(request.uriIn("To").orElse(request.uri())));
        if (handler != null) {
            handler.accept(received);
        } else if (!request.is("ACK")) {
            received.respond(inDialog ? SipResponse.DOES_NOT_EXIST : SipResponse.of(404));
        }
    }

    @Override
    public void response(SipResponse response, String branch, SipFlow from) {
        loop.execute(() -> {
            show("From", Direction.RECEIVED, response);
            transactions.getOrDefault(branch, stray -> {}).accept(response);
        });
    }

    private void show(String ownHeader, Direction direction, SipMessage message) {
        for (TrafficListener listener : listeners) {
            message.uriIn(ownHeader)
                    .ifPresent(own -> ClientEventLoop.guarded(() -> listener.sip(own, direction, message)));
        }
    }

    /** The stack takes a second to stop, which nobody need wait for. */
    void close() {
        loop.close();
        ClientEventLoop.daemon("callsign-client-close", stack::close).start();
    }
}
