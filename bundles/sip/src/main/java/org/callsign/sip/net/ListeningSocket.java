package org.callsign.sip.net;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.callsign.sip.SipFlow;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bound socket, and the thread that takes datagrams or connections from it. */
final class ListeningSocket implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ListeningSocket.class);
    private static final int SOCKET_BUFFER = 4 * 1024 * 1024;
    private static final int WAITING_CONNECTIONS = 1024;
    private static final Duration AFTER_FAILURE = Duration.ofMillis(100);

    final Endpoint endpoint;
    final InetAddress address;
    private final NetworkChannel channel;
    private @Nullable Thread thread;

    private interface Taking {
        void next() throws IOException;
    }

    ListeningSocket(Endpoint wanted) throws IOException {
        address = InetAddress.getByName(wanted.host());
        InetSocketAddress local = new InetSocketAddress(address, wanted.port());
        ProtocolFamily family =
                address instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
        channel = wanted.transport() == Endpoint.Transport.UDP
                ? DatagramChannel.open(family)
                : ServerSocketChannel.open(family);
        try {
            if (channel instanceof ServerSocketChannel server) {
                server.bind(local, WAITING_CONNECTIONS);
            } else {
                channel.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BUFFER)
                        .setOption(StandardSocketOptions.SO_SNDBUF, SOCKET_BUFFER)
                        .bind(local);
            }
            endpoint = new Endpoint(
                    wanted.transport(), wanted.host(), ((InetSocketAddress) channel.getLocalAddress()).getPort());
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    void serve(IngressLimiter ingressLimiter, StreamConnections connections) {
        Taking taking;
        if (channel instanceof ServerSocketChannel server) {
            taking = () -> connections.accept(server.accept(), this);
        } else {
            ByteBuffer buffer = ByteBuffer.allocateDirect(TransportLimits.CLIENT_MESSAGE_BYTES);
            taking = () -> receive(buffer, ingressLimiter);
        }
        thread = SocketThreads.start("callsign-sip-" + endpoint, () -> {
            while (channel.isOpen()) {
                SocketThreads.guarded(() -> take(taking));
            }
        });
    }

    private void take(Taking taking) {
        try {
            taking.next();
        } catch (IOException e) {
            if (channel.isOpen()) {
                // Most likely the process has no file descriptor left.
                LOG.warn("{} failed to receive: {}", endpoint, e.getMessage());
                LockSupport.parkNanos(AFTER_FAILURE.toNanos());
            }
        }
    }

    private void receive(ByteBuffer buffer, IngressLimiter ingressLimiter) throws IOException {
        InetSocketAddress from = (InetSocketAddress) ((DatagramChannel) channel).receive(buffer.clear());
        buffer.flip();
        while (buffer.hasRemaining() && Character.isWhitespace(buffer.get(buffer.position()))) {
            buffer.get();
        }
        // White space alone keeps a NAT open.
        if (buffer.hasRemaining()) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.get(bytes);
            ingressLimiter.arrived(bytes, flow(Endpoint.Transport.UDP, from), false);
        }
    }

    SipFlow flow(Endpoint.Transport transport, InetSocketAddress from) {
        return new SipFlow(
                new Endpoint(transport, from.getAddress().getHostAddress(), from.getPort()), Optional.of(endpoint));
    }

    void send(byte[] bytes, InetSocketAddress to) throws IOException {
        if (!(channel instanceof DatagramChannel datagrams)) {
            throw new IOException("sip.listen has no UDP address");
        }
        datagrams.send(ByteBuffer.wrap(bytes), to);
    }

    /** The IPv6 wildcard serves IPv4 too. */
    boolean reaches(InetAddress remote) {
        return address instanceof Inet4Address
                ? remote instanceof Inet4Address
                : address.isAnyLocalAddress() || !(remote instanceof Inet4Address);
    }

    /** The address is free when this returns. */
    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            LOG.debug("{} did not close: {}", endpoint, e.getMessage());
        }
        if (thread != null) {
            SocketThreads.await(thread);
        }
    }
}
