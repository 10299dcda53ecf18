package org.callsign.media.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Store;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopClocks;
import org.callsign.kernel.internal.LoopEngine;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.MediaSocket;
import org.callsign.media.internal.net.MemoryNetwork;
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.media.internal.plane.LocalMediaPlane;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.process.MediaProcessProxy;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaSession;

/** Engines and clients around a loop that the test's thread runs: in memory on a virtual clock, or on loopback. */
final class MediaFixture implements LoopClocks, Store, AutoCloseable {
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final int PATIENCE_MILLIS = 20_000;

    final List<MediaEvent> events = new ArrayList<>();
    final List<String> losses = new CopyOnWriteArrayList<>();
    final LoopEngine kernel = new LoopEngine(this, new Random(1), this, Thread.currentThread(), Runnable::run);
    final Loop loop = new BundleLoop(kernel);
    private final MemoryNetwork memory;
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final Map<String, String> rows = new HashMap<>();
    private long nanos;
    private int nextPort = 5000;

    private MediaFixture(boolean sockets) {
        memory = sockets ? null : new MemoryNetwork(loop);
    }

    static MediaFixture inMemory() {
        return new MediaFixture(false);
    }

    static MediaFixture onSockets() {
        return new MediaFixture(true);
    }

    /** On sockets, whichever of these ports are free. */
    MediaEngine engine() {
        return engine(Map.of("ports", "20000-29999"));
    }

    MediaEngine engine(Map<String, String> properties) {
        try {
            MediaSettings settings = MediaSettings.from(properties);
            MediaEngine engine = new MediaEngine(settings, plane(settings), loop, loop.random());
            opened.push(engine);
            return engine;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private MediaPlane plane(MediaSettings settings) throws IOException {
        if (memory != null) {
            return new LocalMediaPlane(settings, memory);
        }
        return settings.ownProcess()
                ? MediaProcessProxy.start(settings, folder -> System.getProperty("java.class.path"), losses::add)
                : new LocalMediaPlane(settings, new UdpNetwork(2, (what, cause) -> cause.printStackTrace()));
    }

    MediaSession open(Media media, CallSettings settings) {
        return media.open(settings, loop.reply(events::add));
    }

    TestMediaClient client(String name) {
        return new TestMediaClient(this, name, LOOPBACK);
    }

    TestMediaSocket socket(InetAddress host) {
        return socket(new InetSocketAddress(host, memory == null ? 0 : nextPort++));
    }

    TestMediaSocket socket(InetSocketAddress address) {
        try {
            return memory == null ? udp(new DatagramSocket(address)) : inMemory(address);
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
    }

    void run() {
        boolean busy = true;
        while (busy) {
            busy = kernel.runRound();
        }
    }

    /** Moves the virtual clock, timer by timer. */
    void pass(long millis) {
        long end = nanos + millis * 1_000_000;
        run();
        while (nanos < end) {
            nanos += Math.min(end - nanos, Math.max(1, kernel.nanosToNextTimer()));
            run();
        }
    }

    <T extends MediaEvent> List<T> events(Class<T> type) {
        run();
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private TestMediaSocket inMemory(InetSocketAddress address) {
        MediaSocket socket = memory.bind(address).orElseThrow();
        Queue<byte[]> received = new ArrayDeque<>();
        socket.listen(memory, (datagram, source) -> received.add(datagram.array()));
        return new TestMediaSocket() {
            @Override
            public InetSocketAddress address() {
                return address;
            }

            @Override
            public void send(byte[] datagram, InetSocketAddress to) {
                run();
                socket.send(ByteBuffer.wrap(datagram), to);
                run();
            }

            @Override
            public Optional<byte[]> next() {
                run();
                return Optional.ofNullable(received.poll());
            }
        };
    }

    private TestMediaSocket udp(DatagramSocket socket) throws SocketException {
        opened.push(socket);
        socket.setSoTimeout(PATIENCE_MILLIS);
        return new TestMediaSocket() {
            @Override
            public InetSocketAddress address() {
                return (InetSocketAddress) socket.getLocalSocketAddress();
            }

            @Override
            public void send(byte[] datagram, InetSocketAddress to) {
                try {
                    socket.send(new DatagramPacket(datagram, datagram.length, to));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }

            @Override
            public Optional<byte[]> next() {
                DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
                try {
                    socket.receive(packet);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                return Optional.of(Arrays.copyOf(packet.getData(), packet.getLength()));
            }
        };
    }

    @Override
    public Instant now() {
        return Instant.EPOCH.plusNanos(nanos);
    }

    @Override
    public long elapsedNanos() {
        return nanos;
    }

    @Override
    public void read(String table, BiConsumer<String, String> reader) {
        rows.forEach(reader);
    }

    @Override
    public void commit(List<Write> writes) {
        writes.forEach(write -> rows.put(write.key(), write.value().orElseThrow()));
    }

    @Override
    public void close() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }
}
