package org.callsign.media.internal.net;

import java.io.IOException;
import java.net.BindException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectableChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Real sockets. Calls are spread round-robin over a few threads, so that a large group delays few others. */
public final class UdpNetwork implements MediaNetwork {
    private static final int MOST_THREADS = 8;

    private final List<SelectorWorker> workers = new ArrayList<>();
    private final Set<UdpSocket> sockets = ConcurrentHashMap.newKeySet();
    private final MediaFaultHandler faults;
    private boolean closed;

    public UdpNetwork(int threads, MediaFaultHandler faults) throws IOException {
        this.faults = faults;
        for (int i = 1; i <= threads; i++) {
            workers.add(SelectorWorker.start("callsign-media-" + i, faults));
        }
    }

    /** How many workers suit this machine. */
    public static int threads() {
        return Math.max(2, Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors() / 2));
    }

    /** Which of so many workers has this call. */
    public static int workerOf(int call, int threads) {
        return Math.floorMod(call, threads);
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
        UdpSocket socket = new UdpSocket(channel, sockets::remove, faults);
        sockets.add(socket);
        return Optional.of(socket);
    }

    @Override
    public MediaWorker worker(int call) {
        return workers.get(workerOf(call, workers.size()));
    }

    /** Has a worker run the reader when the channel is readable, and before each packet. */
    public void readCommands(int worker, SelectableChannel channel, Runnable reader) {
        SelectorWorker chosen = workers.get(worker);
        chosen.execute(() -> chosen.readCommands(channel, reader));
    }

    @Override
    public synchronized void close() {
        closed = true;
        workers.forEach(SelectorWorker::stop);
        sockets.forEach(UdpSocket::close);
    }
}
