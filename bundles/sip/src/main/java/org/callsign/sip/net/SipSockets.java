package org.callsign.sip.net;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.sip.SipFlow;
import org.callsign.site.Endpoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listening points and the connections. Any thread; nothing here waits for the network or a name server. */
public final class SipSockets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SipSockets.class);
    private static final int MAX_CACHED_ROUTES = 10_000;

    private final Map<Endpoint, ListeningSocket> ports = new LinkedHashMap<>();
    private final Map<InetAddress, String> routes = new ConcurrentHashMap<>();
    private final HostResolver hostResolver;
    private final IngressLimiter ingressLimiter;
    private final StreamConnections connections;

    /** @throws IllegalStateException if an address cannot be bound */
    public SipSockets(
            List<Endpoint> listen, Optional<TlsContext> tls, IngressLimiter ingressLimiter, HostResolver hostResolver) {
        this.hostResolver = hostResolver;
        this.ingressLimiter = ingressLimiter;
        connections = new StreamConnections(ingressLimiter, tls);
        for (Endpoint local : listen) {
            try {
                if (local.transport() == Endpoint.Transport.TLS && tls.isEmpty()) {
                    throw new IOException("the site has no tls section");
                }
                ListeningSocket port = new ListeningSocket(local);
                ports.put(port.endpoint, port);
            } catch (IOException | UnsupportedOperationException e) {
                ports.values().forEach(ListeningSocket::close);
                throw new IllegalStateException("cannot listen on " + local + ": " + e.getMessage(), e);
            }
        }
    }

    public void start() {
        ports.values().forEach(port -> port.serve(ingressLimiter, connections));
    }

    /** The configured listening points, with port 0 replaced by the port that was bound. */
    public List<Endpoint> listeningPoints() {
        return List.copyOf(ports.keySet());
    }

    /** The flow's own listening point if this node has it, or else the best match for the far end. */
    public Endpoint listeningPoint(SipFlow flow) {
        return own(flow)
                .orElseGet(() -> port(flow, hostResolver.known(flow.remote().host())))
                .endpoint;
    }

    /** The listening point, with a wildcard replaced by the address from which the far end is reached. */
    public Endpoint localEnd(SipFlow flow) {
        ListeningSocket port = requireNonNull(ports.get(listeningPoint(flow)));
        if (!port.address.isAnyLocalAddress()) {
            return port.endpoint;
        }
        String host = connections
                .localAddress(flow)
                .or(() ->
                        reached(port, hostResolver.known(flow.remote().host())).map(this::addressToward))
                .orElse(port.endpoint.host());
        return new Endpoint(port.endpoint.transport(), host, port.endpoint.port());
    }

    /** Runs an action once the far end's name has been looked up, which for an address is now. */
    public void whenResolved(SipFlow flow, Runnable action) {
        hostResolver.whenKnown(flow.remote().host(), addresses -> action.run());
    }

    /** Sends, or runs {@code failed}, now or later. A connection is opened only to where a server listens. */
    public void send(byte[] bytes, SipFlow flow, Runnable failed) {
        Endpoint remote = flow.remote();
        if (flow.reliable() && connections.send(bytes, flow, failed)) {
            return;
        }
        Optional<Integer> number =
                flow.reliable() && flow.local().isPresent() ? flow.listeningPort() : Optional.of(remote.port());
        hostResolver.whenKnown(remote.host(), addresses -> {
            try {
                ListeningSocket port = port(flow, addresses);
                InetSocketAddress to = new InetSocketAddress(
                        reached(port, addresses).orElseThrow(() -> new IOException("no address that can be reached")),
                        number.orElseThrow(() -> new IOException("the client's connection has gone")));
                if (flow.reliable()) {
                    connections
                            .connectTo(new Endpoint(remote.transport(), remote.host(), to.getPort()), to, port)
                            .send(bytes, failed);
                } else {
                    port.send(bytes, to);
                }
            } catch (IOException | RuntimeException e) {
                LOG.debug("Nothing can be sent to {}: {}", flow, e.toString());
                failed.run();
            }
        });
    }

    /** The far end's addresses that some listening point can reach. The one that answered last is the first. */
    public List<InetAddress> addresses(SipFlow flow) {
        return hostResolver.known(flow.remote().host()).stream()
                .filter(address -> port(flow, List.of(address)).reaches(address))
                .toList();
    }

    /** Records that the far end has answered at this address. */
    public void prefer(SipFlow flow, InetAddress address) {
        hostResolver.prefer(flow.remote().host(), address);
    }

    /** Opens a connection to one address of a server, unless there is one, and returns its flow. */
    public CompletableFuture<SipFlow> connect(SipFlow flow, InetAddress address) {
        Endpoint remote = flow.remote();
        return connections.loaded().thenCompose(ready -> {
            try {
                return connections
                        .connectTo(remote, new InetSocketAddress(address, remote.port()), port(flow, List.of(address)))
                        .opened();
            } catch (IOException e) {
                return CompletableFuture.failedFuture(e);
            }
        });
    }

    public StreamConnections connections() {
        return connections;
    }

    /** The flow's own listening socket. If a request changes transport, it still leaves from the same local address. */
    private Optional<ListeningSocket> own(SipFlow flow) {
        Endpoint.Transport transport = flow.remote().transport();
        return flow.local()
                .map(ports::get)
                .map(own -> own.endpoint.transport() == transport
                        ? own
                        : ports.values().stream()
                                .filter(port ->
                                        port.endpoint.transport() == transport && port.address.equals(own.address))
                                .findFirst()
                                .orElse(own));
    }

    private ListeningSocket port(SipFlow flow, List<InetAddress> addresses) {
        return own(flow)
                .orElseGet(() -> Collections.min(
                        ports.values(),
                        Comparator.<ListeningSocket, Boolean>comparing(
                                        port -> reached(port, addresses).isEmpty())
                                .thenComparing(port -> port.endpoint.transport()
                                        != flow.remote().transport())
                                .thenComparing(port -> port.address.isLoopbackAddress()
                                        != addresses.stream().anyMatch(InetAddress::isLoopbackAddress))));
    }

    private static Optional<InetAddress> reached(ListeningSocket port, List<InetAddress> addresses) {
        for (InetAddress address : addresses) {
            if (port.reaches(address)) {
                return Optional.of(address);
            }
        }
        return Optional.empty();
    }

    /** Connecting a datagram socket asks the routing table, and sends nothing. */
    private String addressToward(InetAddress remote) {
        if (routes.size() > MAX_CACHED_ROUTES) {
            routes.clear();
        }
        return routes.computeIfAbsent(remote, unknown -> {
            try (DatagramSocket probe = new DatagramSocket()) {
                probe.connect(new InetSocketAddress(remote, 1));
                return probe.getLocalAddress().getHostAddress();
            } catch (IOException noRoute) {
                return null;
            }
        });
    }

    @Override
    public void close() {
        ports.values().forEach(ListeningSocket::close);
        connections.close();
    }
}
