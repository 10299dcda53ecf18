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
    private final Map<Callee, StreamConnection> dialled = new ConcurrentHashMap<>();
    private final Set<StreamConnection> clients = new HashSet<>();
    private final Map<String, Set<StreamConnection>> unproven = new HashMap<>();
    private final AtomicBoolean loading = new AtomicBoolean();
    private final CompletableFuture<Boolean> loaded = new CompletableFuture<>();
    private @Nullable NettyStreams streams;
    private boolean closed;
    private volatile Consumer<SipFlow> onClosed = flow -> {};

    /** @param remote as the site names it, which is what a certificate must show */
    private record Callee(Endpoint remote, InetAddress address) {}

    StreamConnections(IngressLimiter ingressLimiter, Optional<TlsContext> tls) {
        this.ingressLimiter = ingressLimiter;
        this.tls = tls;
    }

    /** Names who hears of the end of each connection that this side has opened. */
    public void onClosed(Consumer<SipFlow> listener) {
        onClosed = listener;
    }

    public int count() {
        return open.size();
    }

    /** Lets a connection stay however idle it is, now that a request on it has succeeded. */
    public void keep(SipFlow flow) {
        find(flow).filter(StreamConnection::prove).ifPresent(this::forgetUnproven);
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
                ingressLimiter.rejectionCounters.add(
                        SipCounters.Cause.CONNECTIONS, RejectionCounters.TOO_MANY_CONNECTIONS);
                socket.close();
                return;
            }
            StreamConnection connection =
                    streams().adopt(socket, flow, server, tlsFor(flow).map(TlsContext::accepting));
            if (!server) {
                clients.add(connection);
                unproven.computeIfAbsent(source(flow), first -> new HashSet<>()).add(connection);
            }
        }
    }

    private boolean isFull(SipFlow flow) {
        return clients.size() >= ingressLimiter.limits.connections()
                || unproven.getOrDefault(source(flow), Set.of()).size() >= TransportLimits.UNPROVEN_CONNECTIONS;
    }

    /** The connection to where a server listens, which may still be opening. */
    synchronized StreamConnection dial(Endpoint remote, InetSocketAddress address, ListeningSocket from)
            throws IOException {
        Callee callee = new Callee(remote, address.getAddress());
        StreamConnection connection = dialled.get(callee);
        if (connection == null) {
            if (closed || (remote.transport() == Endpoint.Transport.TLS && tls.isEmpty())) {
                throw new IOException(closed ? "the ports are closed" : "the site has no tls section");
            }
            SipFlow flow = from.flow(remote.transport(), address);
            StreamConnection made =
                    streams().dial(address, from.address, flow, tlsFor(flow).map(own -> own.dialling(remote)));
            dialled.put(callee, made);
            made.whenClosed(() -> {
                dialled.remove(callee, made);
                onClosed.accept(flow);
            });
            return made;
        }
        return connection;
    }

    private Optional<TlsContext> tlsFor(SipFlow flow) {
        return tls.filter(own -> flow.remote().transport() == Endpoint.Transport.TLS);
    }

    void remember(StreamConnection connection) {
        open.put(connection.flow, connection);
        connection.whenClosed(() -> forget(connection));
    }

    private synchronized void forget(StreamConnection connection) {
        clients.remove(connection);
        forgetUnproven(connection);
        open.remove(connection.flow, connection);
    }

    private synchronized void forgetUnproven(StreamConnection connection) {
        unproven.computeIfPresent(source(connection.flow), (source, others) -> {
            others.remove(connection);
            return others.isEmpty() ? null : others;
        });
    }

    private static String source(SipFlow flow) {
        return HostResolver.source(flow.remote().host());
    }

    /** Completes once Netty is loaded. That takes long enough to be kept from the thread that sends. */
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
