package org.callsign.sip.net;

import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLEngine;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipTimers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Netty, set up to serve all connections on one thread and to compute TLS handshakes on another. */
final class NettyStreams {
    private static final Logger LOG = LoggerFactory.getLogger(NettyStreams.class);
    private static final int CONNECT_MILLIS = 10_000;

    private final EventLoopGroup threads = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("callsign-sip-streams", true), NioIoHandler.newFactory());
    private final ExecutorService handshakes =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("callsign-sip-handshakes", true));
    private final UnpooledByteBufAllocator heap = new UnpooledByteBufAllocator(false, true);
    private final StreamConnections connections;

    NettyStreams(StreamConnections connections) {
        this.connections = connections;
    }

    StreamConnection adopt(SocketChannel socket, SipFlow flow, boolean server, Optional<SSLEngine> tls) {
        NioSocketChannel channel = new NioSocketChannel(socket);
        StreamConnection connection = prepare(channel, flow, server, tls);
        connection.openWith(threads.register(channel));
        return connection;
    }

    /** The source is the listening point's address, by which the other side knows this server. */
    @SuppressWarnings("FutureReturnValueIgnored") // the promise has the outcome
    StreamConnection connectTo(InetSocketAddress remote, InetAddress source, SipFlow flow, Optional<SSLEngine> tls) {
        NioSocketChannel channel = new NioSocketChannel();
        StreamConnection connection = prepare(channel, flow, true, tls);
        ChannelFuture registered = threads.register(channel);
        ChannelPromise connected = channel.newPromise();
        registered.addListener(done -> channel.connect(remote, new InetSocketAddress(source, 0), connected));
        connected.addListener(done -> {
            if (!done.isSuccess()) {
                LOG.debug("{} takes no connection: {}", flow, done.cause().getMessage());
                channel.close();
            }
        });
        connection.openWith(connected);
        return connection;
    }

    private StreamConnection prepare(NioSocketChannel channel, SipFlow flow, boolean server, Optional<SSLEngine> tls) {
        channel.config()
                .setAllocator(heap)
                .setKeepAlive(true)
                .setTcpNoDelay(true)
                .setConnectTimeoutMillis(CONNECT_MILLIS);
        tls.ifPresent(engine -> secure(channel, engine, flow, server));
        StreamConnection connection = new StreamConnection(channel, flow, server, connections);
        // Registered before the first read, or the first response might find no connection.
        connections.register(connection);
        return connection;
    }

    private void secure(Channel channel, SSLEngine engine, SipFlow flow, boolean server) {
        SslHandler handler = new SslHandler(engine, handshakes);
        handler.setHandshakeTimeoutMillis(SipTimers.TRANSACTION.toMillis());
        channel.pipeline().addLast(handler);
        handler.handshakeFuture().addListener(done -> {
            if (!done.isSuccess()) {
                connections.ingressLimiter.rejections.add(SipCounters.Cause.HANDSHAKE);
                if (server) {
                    LOG.warn(
                            "The TLS handshake with {} failed: {}",
                            flow,
                            done.cause().toString());
                }
            }
        });
    }

    void close() {
        threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
        handshakes.shutdownNow();
    }
}
