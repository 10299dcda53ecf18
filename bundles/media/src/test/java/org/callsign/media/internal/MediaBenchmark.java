package org.callsign.media.internal;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.callsign.api.CallType;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.RemoteSdp;
import org.junit.jupiter.api.Test;

/** Measures the media plane alone, on loopback. It runs only when named: see docs/performance.md. */
final class MediaBenchmark {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final String SPEECH = "x".repeat(62);
    private static final int ROUNDS = 5;

    @Test
    void measure() throws Exception {
        try (MediaFixture fixture = MediaFixture.onSockets()) {
            opening(fixture);
        }
        for (int listeners : new int[] {10, 100, 1000}) {
            try (MediaFixture fixture = MediaFixture.onSockets()) {
                // In this process, so that its threads can be measured.
                MediaEngine media = fixture.engine(Map.of("ports", "20000-29999", "own.process", "false"));
                MediaSession session = fixture.open(media, TestCallSettings.patient(CallType.PREARRANGED));
                List<TestMediaClient> clients = IntStream.rangeClosed(0, listeners)
                        .mapToObj(i -> fixture.client("user" + i).joins(session))
                        .toList();
                delays(fixture, clients.get(0), clients.get(listeners), listeners);
                if (listeners == 100) {
                    throughput(media, clients);
                }
            }
        }
    }

    private static void opening(MediaFixture fixture) {
        MediaEngine media = fixture.engine();
        CallSettings settings = TestCallSettings.patient(CallType.PREARRANGED);
        TestMediaClient client = fixture.client("ann");
        RemoteSdp sdp = client.sdp();
        for (int legs : new int[] {1000, 4, 1000}) {
            int calls = legs == 4 ? 5000 : ROUNDS;
            long[] nanos = new long[calls];
            for (int i = 0; i < calls; i++) {
                long start = THREADS.getCurrentThreadCpuTime();
                MediaSession session = fixture.open(media, settings);
                MediaLeg caller = session.answer(client.who, sdp).orElseThrow();
                for (int invited = 1; invited < legs; invited++) {
                    MediaLeg leg = session.offer(client.who).orElseThrow();
                    leg.accept(sdp);
                    leg.connect();
                }
                caller.connect();
                session.close();
                nanos[i] = THREADS.getCurrentThreadCpuTime() - start;
            }
            System.out.printf(
                    "Open, connect and close %d legs, in the loop's processor time: first %.2f ms, %s%n",
                    legs, nanos[0] / 1e6, summary(nanos));
        }
    }

    /** Each burst is one packet, timed to the listener that is served last. The first half is warm-up. */
    private static void delays(MediaFixture fixture, TestMediaClient talker, TestMediaClient last, int listeners) {
        int bursts = listeners < 1000 ? 4000 : 600;
        long[] grants = new long[bursts];
        long[] relays = new long[bursts];
        talker.gets(FloorMessageType.IDLE);
        last.gets(FloorMessageType.IDLE);
        for (int i = 0; i < bursts; i++) {
            long start = System.nanoTime();
            talker.press();
            talker.gets(FloorMessageType.GRANTED);
            grants[i] = System.nanoTime() - start;
            last.gets(FloorMessageType.TAKEN);
            start = System.nanoTime();
            talker.say(SPEECH);
            last.hears();
            relays[i] = System.nanoTime() - start;
            talker.release();
            talker.gets(FloorMessageType.IDLE);
            last.gets(FloorMessageType.IDLE);
            fixture.run();
        }
        System.out.printf(
                "%d listeners: request to grant %s; relay %s%n",
                listeners,
                summary(Arrays.copyOfRange(grants, bursts / 2, bursts)),
                summary(Arrays.copyOfRange(relays, bursts / 2, bursts)));
    }

    /** By processor time, so that other work on the machine counts against neither side. */
    private static void throughput(MediaEngine media, List<TestMediaClient> clients) throws IOException {
        int packets = 4000;
        int listeners = clients.size() - 1;
        TestMediaClient talker = clients.get(0);
        talker.press();
        talker.gets(FloorMessageType.GRANTED);
        for (int round = 0; round < ROUNDS; round++) {
            long before = media.counters().packetsRelayed();
            long cpu = ofWorkers(THREADS::getThreadCpuTime);
            long bytes = ofWorkers(THREADS::getThreadAllocatedBytes);
            for (int sent = 1; sent <= packets; sent++) {
                talker.say(SPEECH);
                while (media.counters().packetsRelayed() - before
                        < (long) (sent - (sent < packets ? 32 : 0)) * listeners) {
                    LockSupport.parkNanos(500_000);
                }
            }
            cpu = ofWorkers(THREADS::getThreadCpuTime) - cpu;
            bytes = ofWorkers(THREADS::getThreadAllocatedBytes) - bytes;
            long bare = bareLoop(talker, clients.subList(1, clients.size()), packets);
            System.out.printf(
                    "Relay: %.0f datagrams a processor second, %d%% of a bare send loop; %.2f bytes allocated for each packet in%n",
                    1e9 * packets * listeners / cpu, 100 * bare / cpu, (double) bytes / packets);
        }
    }

    private static long bareLoop(TestMediaClient talker, List<TestMediaClient> listeners, int packets)
            throws IOException {
        InetSocketAddress[] addresses =
                listeners.stream().map(client -> client.rtp.address()).toArray(InetSocketAddress[]::new);
        ByteBuffer packet =
                ByteBuffer.allocateDirect(100).put(talker.packet(SPEECH)).flip();
        try (DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
            channel.bind(new InetSocketAddress(MediaFixture.LOOPBACK, 0)).configureBlocking(false);
            long start = THREADS.getCurrentThreadCpuTime();
            for (int i = 0; i < packets; i++) {
                for (InetSocketAddress address : addresses) {
                    channel.send(packet.rewind(), address);
                }
            }
            return THREADS.getCurrentThreadCpuTime() - start;
        }
    }

    private static long ofWorkers(LongUnaryOperator figure) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("callsign-media"))
                .mapToLong(Thread::getId)
                .map(figure)
                .sum();
    }

    private static String summary(long[] nanos) {
        long[] sorted = Arrays.stream(nanos).sorted().toArray();
        return "p50 %.2f ms, p99 %.2f ms"
                .formatted(sorted[sorted.length / 2] / 1e6, sorted[sorted.length * 99 / 100] / 1e6);
    }
}
