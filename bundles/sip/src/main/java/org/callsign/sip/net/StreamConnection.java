package org.callsign.sip.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLSession;
import org.callsign.kernel.Fault;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.SipFlow;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One TCP or TLS connection. It is closed if the far end is too slow, so no thread ever waits for it. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing could be done about a close that fails.
final class StreamConnection {
    private static final Logger LOG = LoggerFactory.getLogger(StreamConnection.class);
    private static final byte[] PONG = {'\r', '\n'};

    final SipFlow flow;
    private final SocketChannel channel;
    private final boolean server;
    private final StreamConnections connections;
    private final AtomicBoolean confirmed;
    private final AtomicLong unsent = new AtomicLong();
    private final CompletableFuture<ChannelFuture> opening = new CompletableFuture<>();

    StreamConnection(SocketChannel channel, SipFlow flow, boolean server, StreamConnections connections) {
        this.channel = channel;
        this.flow = flow;
        this.server = server;
        this.connections = connections;
        confirmed = new AtomicBoolean(server);
        channel.pipeline().addLast(new Reader());
    }

    void openWith(ChannelFuture opened) {
        opening.complete(opened);
    }

    /** Completes with its flow once it is open, or fails if it does not open. */
    CompletableFuture<SipFlow> opened() {
        ChannelFuture opened = opening.join();
        if (opened.isSuccess()) {
            return CompletableFuture.completedFuture(flow);
        }
        CompletableFuture<SipFlow> result = new CompletableFuture<>();
        opened.addListener(done -> {
            if (done.isSuccess()) {
                result.complete(flow);
            } else {
                result.completeExceptionally(done.cause());
            }
        });
        return result;
    }

    /** Records that a request on this connection has succeeded. Returns whether it was unconfirmed until now. */
    boolean confirm() {
        return !confirmed.getAndSet(true);
    }

    void send(byte[] bytes, Runnable failed) {
        long waiting = unsent.getAndAdd(bytes.length);
        int fromClients = server ? 0 : bytes.length;
        boolean overClientTotal =
                connections.unsentBytes.getAndAdd(fromClients) > TransportLimits.ALL_CLIENTS_UNSENT_BYTES;
        int clientLimit = overClientTotal ? TransportLimits.HEAD_BYTES / 4 : TransportLimits.CLIENT_UNSENT_BYTES;
        if (waiting > (server ? TransportLimits.SERVER_UNSENT_BYTES : clientLimit)) {
            close(Cause.SLOW, RejectionCounters.SLOW_READER);
        }
        opening.join()
                .addListener(opened -> channel.writeAndFlush(Unpooled.wrappedBuffer(bytes))
                        .addListener(written -> {
                            unsent.addAndGet(-bytes.length);
                            connections.unsentBytes.addAndGet(-fromClients);
                            if (!written.isSuccess()) {
                                failed.run();
                            }
                        }));
    }

    Optional<SSLSession> session() {
        return Optional.ofNullable(channel.pipeline().get(SslHandler.class))
                .map(tls -> tls.engine().getSession());
    }

    Optional<String> localAddress() {
        return Optional.of(channel)
                .filter(SocketChannel::isActive)
                .map(SocketChannel::localAddress)
                .map(local -> local.getAddress().getHostAddress());
    }

    void whenClosed(Runnable action) {
        channel.closeFuture().addListener(closed -> action.run());
    }

    void close() {
        channel.close();
    }

    private void close(Cause cause) {
        closeAfter(() -> connections.ingressLimiter.rejections.add(cause));
    }

    private void close(Cause cause, Fault fault) {
        closeAfter(() -> connections.ingressLimiter.rejections.add(cause, fault));
    }

    private void closeAfter(Runnable count) {
        channel.eventLoop().execute(() -> {
            if (channel.isOpen()) {
                count.run();
                // Closes from the first handler, which skips TLS's close_notify: a far end that does not read would
                // never take it.
                channel.pipeline().firstContext().close();
            }
        });
    }

    private Future<?> afterTimeout(Runnable check) {
        return channel.eventLoop()
                .schedule(check, connections.ingressLimiter.limits.timeout().toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Runs on the streams' thread. */
    private final class Reader extends ByteToMessageDecoder {
        private final StreamFramer framer =
                new StreamFramer(server ? TransportLimits.SERVER_MESSAGE_BYTES : TransportLimits.CLIENT_MESSAGE_BYTES);
        private @Nullable Future<?> messageTimeout;
        private int buffered;

        @Override
        public void channelActive(ChannelHandlerContext context) {
            Future<?> confirmTimeout = afterTimeout(() -> {
                if (!confirmed.get()) {
                    close(Cause.SLOW);
                }
            });
            whenClosed(() -> {
                confirmTimeout.cancel(false);
                cancelMessageTimeout();
                updateBufferedBytes(0);
            });
        }

        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> none) {
            for (StreamFramer.Frame frame = framer.next(in); frame != null; frame = framer.next(in)) {
                cancelMessageTimeout();
                switch (frame.kind()) {
                    case PING -> send(PONG, () -> {});
                    case MESSAGE ->
                        connections.ingressLimiter.arrived(frame.bytes().array(), flow, false);
                    case HEAD_OF_TOO_LARGE ->
                        connections.ingressLimiter.arrived(frame.bytes().array(), flow, true);
                    case HEADERS_TOO_LARGE -> close(Cause.TOO_LARGE, RejectionCounters.TOO_LARGE);
                }
            }
            if (!framer.isWithinMessage(in) || !channel.isOpen()) {
                cancelMessageTimeout();
            } else if (messageTimeout == null) {
                messageTimeout = afterTimeout(() -> close(Cause.SLOW));
            }
            if (updateBufferedBytes(channel.isOpen() ? in.readableBytes() : 0) > TransportLimits.UNFINISHED_BYTES
                    && buffered > TransportLimits.HEAD_BYTES / 4) {
                close(Cause.OVERLOAD, RejectionCounters.UNFINISHED);
            }
        }

        private void cancelMessageTimeout() {
            if (messageTimeout != null) {
                messageTimeout.cancel(false);
                messageTimeout = null;
            }
        }

        /** Records this connection's buffered bytes, and returns the total for all clients' connections. */
        private long updateBufferedBytes(int bytes) {
            int before = buffered;
            buffered = server ? 0 : bytes;
            return connections.unfinishedBytes.addAndGet(buffered - before);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.debug("The connection with {} failed: {}", flow, cause.toString());
            context.close();
        }
    }
}
