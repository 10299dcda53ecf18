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
import org.callsign.sip.Flow;
import org.callsign.sip.SipCounters;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;

/** The TCP and TLS connections, and the limits on their number. Any thread. */
public final class Connections {
    final Entrance entrance;
    final AtomicLong unfinishedBytes = new AtomicLong();
    final AtomicLong unsentBytes = new AtomicLong();
    private final Optional<Tls> tls;
    private final Hosts literals = new Hosts(MonotonicClock.SYSTEM);
    private final Map<Flow, Connection> open = new ConcurrentHashMap<>();
    private final Map<Callee, Connection> dialled = new ConcurrentHashMap<>();
    private final Set<Connection> clients = new HashSet<>();
    private final Map<String, Set<Connection>> unproven = new HashMap<>();
    private final AtomicBoolean loading = new AtomicBoolean();
    private final CompletableFuture<Boolean> loaded = new CompletableFuture<>();
    private @Nullable Streams streams;
    private boolean closed;
    private volatile Consumer<Flow> onClosed = flow -> {};

    /** @param remote as the site names it, which is what a certificate must show */
    private record Callee(Endpoint remote, InetAddress address) {}

    Connections(Entrance entrance, Optional<Tls> tls) {
        this.entrance = entrance;
        this.tls = tls;
    }

    /** Names who hears of the end of each connection that this side has opened. */
    public void onClosed(Consumer<Flow> listener) {
        onClosed = listener;
    }

    public int count() {
        return open.size();
    }

    /** Lets a connection stay however idle it is, now that a request on it has succeeded. */
    public void keep(Flow flow) {
        find(flow).filter(Connection::prove).ifPresent(this::forgetUnproven);
    }

    public void close(Flow flow) {
        find(flow).ifPresent(Connection::close);
    }

    /** Whether the far end of a flow has shown a trusted certificate for this host. */
    public boolean isCertified(Flow flow, String host) {
        return find(flow)
                .flatMap(Connection::session)
                .filter(session -> Tls.certifies(session, host, literals))
                .isPresent();
    }

    Optional<String> localAddress(Flow flow) {
        return find(flow).flatMap(Connection::localAddress);
    }

    /** Sends on the flow's own connection, if that is still there. */
    boolean send(byte[] bytes, Flow flow, Runnable failed) {
        Optional<Connection> connection = find(flow);
        connection.ifPresent(found -> found.send(bytes, failed));
        return connection.isPresent();
    }

    private Optional<Connection> find(Flow flow) {
        return Optional.ofNullable(open.get(new Flow(flow.remote(), flow.local())));
    }

    void accept(SocketChannel socket, Port port) throws IOException {
        Flow flow = port.flow(port.endpoint.transport(), (InetSocketAddress) socket.getRemoteAddress());
        boolean server = entrance.isServer(flow.remote().host());
        synchronized (this) {
            if (closed || (!server && isFull(flow))) {
                entrance.tally.add(SipCounters.Cause.CONNECTIONS, Tally.TOO_MANY_CONNECTIONS);
                socket.close();
                return;
            }
            Connection connection =
                    streams().adopt(socket, flow, server, tlsFor(flow).map(Tls::accepting));
            if (!server) {
                clients.add(connection);
                unproven.computeIfAbsent(source(flow), first -> new HashSet<>()).add(connection);
            }
        }
    }

    private boolean isFull(Flow flow) {
        return clients.size() >= entrance.limits.connections()
                || unproven.getOrDefault(source(flow), Set.of()).size() >= Limits.UNPROVEN_CONNECTIONS;
    }

    /** The connection to where a server listens, which may still be opening. */
    synchronized Connection dial(Endpoint remote, InetSocketAddress address, Port from) throws IOException {
        Callee callee = new Callee(remote, address.getAddress());
        Connection connection = dialled.get(callee);
        if (connection == null) {
            if (closed || (remote.transport() == Endpoint.Transport.TLS && tls.isEmpty())) {
                throw new IOException(closed ? "the ports are closed" : "the site has no tls section");
            }
            Flow flow = from.flow(remote.transport(), address);
            Connection made =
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

    private Optional<Tls> tlsFor(Flow flow) {
        return tls.filter(own -> flow.remote().transport() == Endpoint.Transport.TLS);
    }

    void remember(Connection connection) {
        open.put(connection.flow, connection);
        connection.whenClosed(() -> forget(connection));
    }

    private synchronized void forget(Connection connection) {
        clients.remove(connection);
        forgetUnproven(connection);
        open.remove(connection.flow, connection);
    }

    private synchronized void forgetUnproven(Connection connection) {
        unproven.computeIfPresent(source(connection.flow), (source, others) -> {
            others.remove(connection);
            return others.isEmpty() ? null : others;
        });
    }

    private static String source(Flow flow) {
        return Hosts.source(flow.remote().host());
    }

    /** Completes once Netty is loaded. That takes long enough to be kept from the thread that sends. */
    CompletableFuture<?> loaded() {
        if (!loading.getAndSet(true)) {
            Threads.start("callsign-sip-load-streams", () -> {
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
    private synchronized Streams streams() {
        if (streams == null) {
            streams = new Streams(this);
        }
        return streams;
    }

    void close() {
        Streams running;
        synchronized (this) {
            closed = true;
            running = streams;
        }
        if (running != null) {
            running.close();
        }
    }
}
