package org.callsign.media.internal.net;

import java.io.IOException;
import java.net.BindException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Real sockets. Calls are dealt in turn to a few threads, so that a large group delays few others. */
public final class UdpNetwork implements Network {
    private final List<SelectorWorker> workers = new ArrayList<>();
    private final Set<UdpSocket> sockets = ConcurrentHashMap.newKeySet();
    private int turn;
    private boolean closed;

    public UdpNetwork(int threads) throws IOException {
        for (int i = 1; i <= threads; i++) {
            workers.add(SelectorWorker.start("callsign-media-" + i));
        }
    }

    @Override
    public synchronized Optional<MediaSocket> bind(InetSocketAddress local) throws IOException {
        if (closed) {
            throw new IOException("media has stopped");
        }
        DatagramChannel channel = DatagramChannel.open(
                local.getAddress() instanceof Inet4Address
                        ? StandardProtocolFamily.INET
                        : StandardProtocolFamily.INET6);
        try {
            channel.bind(local).configureBlocking(false);
        } catch (IOException e) {
            channel.close();
            if (e instanceof BindException) {
                return Optional.empty();
            }
            throw e;
        }
        UdpSocket socket = new UdpSocket(channel, sockets::remove);
        sockets.add(socket);
        return Optional.of(socket);
    }

    @Override
    public Worker worker() {
        turn = (turn + 1) % workers.size();
        return workers.get(turn);
    }

    @Override
    public synchronized void close() {
        closed = true;
        workers.forEach(SelectorWorker::stop);
        sockets.forEach(UdpSocket::close);
    }
}
