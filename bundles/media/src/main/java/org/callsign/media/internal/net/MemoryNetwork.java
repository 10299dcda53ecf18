package org.callsign.media.internal.net;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.jspecify.annotations.Nullable;

/**
 * A network without sockets or threads, for deterministic tests. Datagrams and timers are steps of a loop, on its
 * clock. Several engines may share one, and a test may bind sockets of its own.
 */
public final class MemoryNetwork implements MediaNetwork, MediaWorker {
    private final Loop loop;
    private final Instant epoch;
    private final Map<InetSocketAddress, MemorySocket> sockets = new HashMap<>();

    private record Datagram(ByteBuffer bytes, InetSocketAddress source) {}

    public MemoryNetwork(Loop loop) {
        this.loop = loop;
        epoch = loop.now();
    }

    @Override
    public Optional<MediaSocket> bind(InetSocketAddress local) {
        MemorySocket socket = new MemorySocket(local);
        return sockets.putIfAbsent(local, socket) == null ? Optional.of(socket) : Optional.empty();
    }

    @Override
    public MediaWorker worker(int call) {
        return this;
    }

    @Override
    public void close() {
        List.copyOf(sockets.values()).forEach(MemorySocket::close);
    }

    @Override
    public void execute(Runnable task) {
        loop.execute(task);
    }

    @Override
    public long now() {
        return Duration.between(epoch, loop.now()).toNanos();
    }

    @Override
    public Timer after(long nanos, Runnable task) {
        return loop.after(Duration.ofNanos(nanos), task);
    }

    @Override
    public void whenClosed(Runnable task) {
        task.run();
    }

    private final class MemorySocket implements MediaSocket {
        private final InetSocketAddress local;
        private final Queue<Datagram> waiting = new ArrayDeque<>();
        private @Nullable Receiver receiver;
        private boolean closed;

        MemorySocket(InetSocketAddress local) {
            this.local = local;
        }

        @Override
        public void listen(MediaWorker worker, Receiver newReceiver) {
            receiver = newReceiver;
            execute(this::drain);
        }

        @Override
        public void drain() {
            while (receiver != null && !closed && !waiting.isEmpty()) {
                Datagram next = waiting.remove();
                receiver.receive(next.bytes(), next.source());
            }
        }

        @Override
        public void discard() {
            waiting.clear();
        }

        @Override
        public boolean send(ByteBuffer datagram, InetSocketAddress destination) {
            MemorySocket target = sockets.get(destination);
            if (target != null && !closed) {
                ByteBuffer copy = ByteBuffer.allocate(datagram.limit()).put(0, datagram, 0, datagram.limit());
                target.waiting.add(new Datagram(copy, local));
                execute(target::drain);
            }
            return !closed;
        }

        @Override
        public void close() {
            closed = true;
            sockets.remove(local, this);
        }
    }
}
