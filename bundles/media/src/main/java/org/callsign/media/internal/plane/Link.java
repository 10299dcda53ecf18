package org.callsign.media.internal.plane;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.media.internal.net.Sockets;
import org.callsign.media.internal.net.Worker;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;

/** The three flows to one far end. It lets through only what comes from there and looks like RTP or RTCP. */
final class Link {
    private static final int RTCP_HEADER = 8;

    private final Flow rtp;
    private final Flow rtcp;
    private final Flow floor;
    private final Worker worker;
    private final Traffic traffic;
    private boolean held;

    /** @param ours whether a source is one of this plane's own sockets */
    Link(Sockets sockets, Worker worker, Traffic traffic, Predicate<InetSocketAddress> ours) {
        rtp = new Flow(sockets.rtp(), ours, packet -> packet.limit() > 0 && Rtp.hasPayload(packet, false));
        rtcp = new Flow(sockets.rtcp(), ours, packet -> false);
        floor = new Flow(
                sockets.floor(), ours, packet -> !FloorPackets.read(packet).isEmpty());
        this.worker = worker;
        this.traffic = traffic;
    }

    void aim(Route route) {
        held = route.held();
        rtp.aim(route.rtp(), route);
        rtcp.aim(route.rtcp(), route);
        floor.aim(route.floor(), route);
    }

    void listen(Consumer<ByteBuffer> onRtp, Consumer<ByteBuffer> onRtcp, Consumer<ByteBuffer> onFloor) {
        listen(rtp, Rtp.HEADER, onRtp);
        listen(rtcp, RTCP_HEADER, onRtcp);
        listen(floor, RTCP_HEADER, datagram -> {
            // Or a Floor Release could overtake the end of its own talk burst, which waits on the other socket.
            rtp.socket().drain();
            onFloor.accept(datagram);
        });
    }

    private void listen(Flow flow, int shortest, Consumer<ByteBuffer> receiver) {
        flow.socket().listen(worker, (datagram, source) -> {
            boolean keepAlive = datagram.limit() == 0;
            boolean plausible = keepAlive || (datagram.limit() >= shortest && Rtp.isVersion2(datagram));
            if (!plausible || !flow.admits(datagram, source, worker.now())) {
                traffic.drop();
            } else if (!keepAlive) {
                receiver.accept(datagram);
            }
        });
    }

    void relayRtp(ByteBuffer packet) {
        if (!held) {
            traffic.passedOn(rtp.send(packet));
        }
    }

    void relayRtcp(ByteBuffer packet) {
        if (!held) {
            traffic.passedOn(rtcp.send(packet));
        }
    }

    void relayFloor(ByteBuffer packet) {
        traffic.passedOn(floor.send(packet));
    }

    /** Sends a message of our own. */
    void send(FloorMessage message) {
        if (!floor.send(ByteBuffer.wrap(FloorPackets.write(message)))) {
            traffic.drop();
        }
    }
}
