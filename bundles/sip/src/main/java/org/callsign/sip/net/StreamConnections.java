package org.callsign.sip.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;

/** The TCP and TLS connections, and the limits on their number. Any thread. */
public final class StreamConnections {
    final IngressLimiter ingressLimiter;
    final AtomicLong unfinishedBytes = new AtomicLong();
    final AtomicLong unsentBytes = new AtomicLong();
    private final Optional<TlsContext> tls;
    private final HostResolver literals = new HostResolver(MonotonicClock.SYSTEM);
    private final Map<SipFlow, StreamConnection> open = new ConcurrentHashMap<>();
    private final Map<RemoteServer, StreamConnection> outbound = new ConcurrentHashMap<>();
    private final Set<StreamConnection> clients = new HashSet<>();
    private final Map<String, Set<StreamConnection>> unconfirmed = new HashMap<>();
    private final AtomicBoolean loading = new AtomicBoolean();
    private final CompletableFuture<Boolean> loaded = new CompletableFuture<>();
    private @Nullable NettyStreams streams;
    private boolean closed;
    private volatile Consumer<SipFlow> onClosed = flow -> {};

    /** @param remote with the host name that the site gives, which the certificate must match */
    private record RemoteServer(Endpoint remote, InetAddress address) {}

    StreamConnections(IngressLimiter ingressLimiter, Optional<TlsContext> tls) {
        this.ingressLimiter = ingressLimiter;
        this.tls = tls;
    }

    /** Sets the listener that is told when an outbound connection closes. */
    public void onClosed(Consumer<SipFlow> listener) {
        onClosed = listener;
    }

    public int count() {
        return open.size();
    }

    /** Exempts a connection from the idle timeout, because a request on it has succeeded. */
    public void confirm(SipFlow flow) {
        find(flow).filter(StreamConnection::confirm).ifPresent(this::removeUnconfirmed);
    }

    public void close(SipFlow flow) {
        find(flow).ifPresent(StreamConnection::close);
    }

    /** Whether the far end of a flow has shown a trusted certificate for this host. */
    public boolean isCertified(SipFlow flow, String host) {
        return find(flow)
                .flatMap(StreamConnection::session)
                .filter(session -> TlsContext.certifies(session, host, literals))
                .isPresent();
    }

    Optional<String> localAddress(SipFlow flow) {
        return find(flow).flatMap(StreamConnection::localAddress);
    }

    /** Sends on the flow's own connection, if that is still there. */
    boolean send(byte[] bytes, SipFlow flow, Runnable failed) {
        Optional<StreamConnection> connection = find(flow);
        connection.ifPresent(found -> found.send(bytes, failed));
        return connection.isPresent();
    }

    private Optional<StreamConnection> find(SipFlow flow) {
        return Optional.ofNullable(open.get(new SipFlow(flow.remote(), flow.local())));
    }

    void accept(SocketChannel socket, ListeningSocket port) throws IOException {
        SipFlow flow = port.flow(port.endpoint.transport(), (InetSocketAddress) socket.getRemoteAddress());
        boolean server = ingressLimiter.isServer(flow.remote().host());
        synchronized (this) {
            if (closed || (!server && isFull(flow))) {
                ingressLimiter.rejections.add(SipCounters.Cause.CONNECTIONS, RejectionCounters.TOO_MANY_CONNECTIONS);
                socket.close();
                return;
            }
            StreamConnection connection =
                    streams().adopt(socket, flow, server, tlsFor(flow).map(TlsContext::serverEngine));
            if (!server) {
                clients.add(connection);
                unconfirmed
                        .computeIfAbsent(source(flow), first -> new HashSet<>())
                        .add(connection);
            }
        }
    }

    private boolean isFull(SipFlow flow) {
        return clients.size() >= ingressLimiter.limits.connections()
                || unconfirmed.getOrDefault(source(flow), Set.of()).size() >= TransportLimits.UNCONFIRMED_CONNECTIONS;
    }

    /** The connection to where a server listens, which may still be opening. */
    synchronized StreamConnection connectTo(Endpoint remote, InetSocketAddress address, ListeningSocket from)
            throws IOException {
        RemoteServer target = new RemoteServer(remote, address.getAddress());
        StreamConnection connection = outbound.get(target);
        if (connection == null) {
            if (closed || (remote.transport() == Endpoint.Transport.TLS && tls.isEmpty())) {
                throw new IOException(closed ? "the ports are closed" : "the site has no tls section");
            }
            SipFlow flow = from.flow(remote.transport(), address);
            StreamConnection made = streams()
                    .connectTo(address, from.address, flow, tlsFor(flow).map(own -> own.clientEngine(remote)));
            outbound.put(target, made);
            made.whenClosed(() -> {
                outbound.remove(target, made);
                onClosed.accept(flow);
            });
            return made;
        }
        return connection;
    }

    private Optional<TlsContext> tlsFor(SipFlow flow) {
        return tls.filter(own -> flow.remote().transport() == Endpoint.Transport.TLS);
    }

    void register(StreamConnection connection) {
        open.put(connection.flow, connection);
        connection.whenClosed(() -> unregister(connection));
    }

    private synchronized void unregister(StreamConnection connection) {
        clients.remove(connection);
        removeUnconfirmed(connection);
        open.remove(connection.flow, connection);
    }

    private synchronized void removeUnconfirmed(StreamConnection connection) {
        unconfirmed.computeIfPresent(source(connection.flow), (source, others) -> {
            others.remove(connection);
            return others.isEmpty() ? null : others;
        });
    }

    private static String source(SipFlow flow) {
        return HostResolver.source(flow.remote().host());
    }

    /** Completes once Netty is loaded. Loading is slow, so it runs on its own thread and not on the sending thread. */
    CompletableFuture<?> loaded() {
        if (!loading.getAndSet(true)) {
            SocketThreads.start("callsign-sip-load-streams", () -> {
                try {
                    startUnlessClosed();
                } finally {
                    loaded.complete(true);
                }
            });
        }
        return loaded;
    }

    private synchronized void startUnlessClosed() {
        if (!closed) {
            streams();
        }
    }

    /** Made for the first connection, so that a start does not wait for it. */
    private synchronized NettyStreams streams() {
        if (streams == null) {
            streams = new NettyStreams(this);
        }
        return streams;
    }

    void close() {
        NettyStreams running;
        synchronized (this) {
            closed = true;
            running = streams;
        }
        if (running != null) {
            running.close();
        }
    }
}
