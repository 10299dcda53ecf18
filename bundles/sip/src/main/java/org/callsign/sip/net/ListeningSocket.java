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
    private static final int ACCEPT_BACKLOG = 1024;
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(100);

    final Endpoint endpoint;
    final InetAddress address;
    private final NetworkChannel channel;
    private @Nullable Thread thread;

    private interface SocketRead {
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
                server.bind(local, ACCEPT_BACKLOG);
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
        SocketRead read;
        if (channel instanceof ServerSocketChannel server) {
            read = () -> connections.accept(server.accept(), this);
        } else {
            ByteBuffer buffer = ByteBuffer.allocateDirect(TransportLimits.CLIENT_MESSAGE_BYTES);
            read = () -> receive(buffer, ingressLimiter);
        }
        thread = SocketThreads.start("callsign-sip-" + endpoint, () -> {
            while (channel.isOpen()) {
                SocketThreads.guarded(() -> readOnce(read));
            }
        });
    }

    private void readOnce(SocketRead read) {
        try {
            read.next();
        } catch (IOException e) {
            if (channel.isOpen()) {
                // Most likely the process has no file descriptor left.
                LOG.warn("{} failed to receive: {}", endpoint, e.getMessage());
                LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
            }
        }
    }

    private void receive(ByteBuffer buffer, IngressLimiter ingressLimiter) throws IOException {
        InetSocketAddress from = (InetSocketAddress) ((DatagramChannel) channel).receive(buffer.clear());
        buffer.flip();
        while (buffer.hasRemaining() && Character.isWhitespace(buffer.get(buffer.position()))) {
            buffer.get();
        }
        // A datagram of white space alone is a NAT keep-alive.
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
