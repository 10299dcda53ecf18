package org.callsign.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.function.Consumer;
import org.callsign.client.TrafficListener.Direction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One UDP flow of a call. It accepts packets only from the address that the server's SDP names. */
final class ClientMediaPort {
    private static final Logger LOG = LoggerFactory.getLogger(ClientMediaPort.class);

    private final ClientUserAgent agent;
    private final ClientMediaSelector sockets;
    private final boolean floorControl;
    private @Nullable DatagramChannel channel;
    private @Nullable InetSocketAddress remote;

    ClientMediaPort(ClientUserAgent agent, ClientMediaSelector sockets, boolean floorControl) {
        this.agent = agent;
        this.sockets = sockets;
        this.floorControl = floorControl;
    }

    /** Binds it at the first call. */
    int port() {
        try {
            if (channel == null) {
                channel = sockets.bind();
            }
            return channel.socket().getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException("no port for media: " + e.getMessage(), e);
        }
    }

    void connect(String host, int port, Consumer<byte[]> reader) {
        remote = new InetSocketAddress(host, port);
        try {
            sockets.read(
                    requireNonNull(channel),
                    (source, datagram) -> agent.loop.execute(() -> {
                        if (source.equals(remote)) {
                            show(Direction.RECEIVED, source, datagram);
                            reader.accept(datagram);
                        }
                    }));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void send(byte[] datagram) {
        InetSocketAddress target = remote;
        if (target == null || target.isUnresolved()) {
            return;
        }
        try {
            requireNonNull(channel).send(ByteBuffer.wrap(datagram), target);
            show(Direction.SENT, target, datagram);
        } catch (IOException e) {
            LOG.debug("A datagram could not be sent to {}: {}", target, e.toString());
        }
    }

    private void show(Direction direction, InetSocketAddress far, byte[] datagram) {
        for (TrafficListener listener : agent.transport.listeners) {
            InetSocketAddress near = new InetSocketAddress(sockets.host(), port());
            boolean sent = direction == Direction.SENT;
            TrafficListener.Datagram shown = new TrafficListener.Datagram(
                    floorControl,
                    sent ? near : far,
                    sent ? far : near,
                    ByteBuffer.wrap(datagram).asReadOnlyBuffer());
            ClientEventLoop.guarded(() -> listener.media(agent.identity, direction, shown));
        }
    }

    void close() {
        remote = null;
        if (channel != null) {
            sockets.release(channel);
        }
    }
}
