package org.callsign.media.internal.plane;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.media.internal.net.LegSockets;
import org.callsign.media.internal.net.MediaWorker;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;

/** The three flows to one far end. It lets through only what comes from there and looks like RTP or RTCP. */
final class LegFlows {
    private static final int RTCP_HEADER = 8;

    private final MediaFlow rtp;
    private final MediaFlow rtcp;
    private final MediaFlow floor;
    private final MediaWorker worker;
    private final DatagramCounters counters;
    private boolean held;

    /** @param ours whether a source is one of this plane's own sockets */
    LegFlows(LegSockets sockets, MediaWorker worker, DatagramCounters counters, Predicate<InetSocketAddress> ours) {
        rtp = new MediaFlow(sockets.rtp(), ours, packet -> packet.limit() > 0 && Rtp.hasPayload(packet, false));
        rtcp = new MediaFlow(sockets.rtcp(), ours, packet -> false);
        floor = new MediaFlow(
                sockets.floor(), ours, packet -> !FloorPackets.read(packet).isEmpty());
        this.worker = worker;
        this.counters = counters;
    }

    void setRemote(RemoteMediaAddress remoteAddress) {
        held = remoteAddress.held();
        rtp.setRemote(remoteAddress.rtp(), remoteAddress);
        rtcp.setRemote(remoteAddress.rtcp(), remoteAddress);
        floor.setRemote(remoteAddress.floor(), remoteAddress);
    }

    void listen(Consumer<ByteBuffer> onRtp, Consumer<ByteBuffer> onRtcp, Consumer<ByteBuffer> onFloor) {
        listen(rtp, Rtp.HEADER, onRtp);
        listen(rtcp, RTCP_HEADER, onRtcp);
        listen(floor, RTCP_HEADER, datagram -> {
            // Read RTP first. Otherwise a Floor Release could overtake the end of its own talk burst, which waits on
            // the other socket.
            rtp.socket().drain();
            onFloor.accept(datagram);
        });
    }

    private void listen(MediaFlow flow, int shortest, Consumer<ByteBuffer> receiver) {
        flow.socket().listen(worker, (datagram, source) -> {
            boolean keepAlive = datagram.limit() == 0;
            boolean plausible = keepAlive || (datagram.limit() >= shortest && Rtp.isVersion2(datagram));
            if (!plausible || !flow.admits(datagram, source, worker.now())) {
                counters.drop();
            } else if (!keepAlive) {
                receiver.accept(datagram);
            }
        });
    }

    void relayRtp(ByteBuffer packet) {
        if (!held) {
            counters.passedOn(rtp.send(packet));
        }
    }

    void relayRtcp(ByteBuffer packet) {
        if (!held) {
            counters.passedOn(rtcp.send(packet));
        }
    }

    void relayFloor(ByteBuffer packet) {
        counters.passedOn(floor.send(packet));
    }

    /** Sends a message of our own. */
    void send(FloorMessage message) {
        if (!floor.send(ByteBuffer.wrap(FloorPackets.write(message)))) {
            counters.drop();
        }
    }
}
