package org.callsign.media.internal.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The three sockets of a leg. */
public record LegSockets(MediaSocket rtp, MediaSocket rtcp, MediaSocket floor) {
    /** For a leg whose ports could not be bound. */
    public static final LegSockets SILENT = new LegSockets(new Unbound(), new Unbound(), new Unbound());

    private static final class Unbound implements MediaSocket {
        @Override
        public void listen(MediaWorker worker, Receiver receiver) {}

        @Override
        public void drain() {}

        @Override
        public void discard() {}

        @Override
        public boolean send(ByteBuffer datagram, InetSocketAddress destination) {
            return false;
        }

        @Override
        public void close() {}
    }

    /** All three, or none if something else has one of the ports. */
    public static Optional<LegSockets> bind(MediaNetwork network, InetAddress address, LegPorts ports)
            throws IOException {
        List<MediaSocket> bound = new ArrayList<>();
        try {
            for (int port : new int[] {ports.rtpPort(), ports.rtpPort() + 1, ports.floorPort()}) {
                Optional<MediaSocket> socket = network.bind(new InetSocketAddress(address, port));
                if (socket.isEmpty()) {
                    return Optional.empty();
                }
                bound.add(socket.get());
            }
            return Optional.of(new LegSockets(bound.get(0), bound.get(1), bound.get(2)));
        } finally {
            if (bound.size() < PortRange.PORTS_PER_SLOT) {
                bound.forEach(MediaSocket::close);
            }
        }
    }

    public List<MediaSocket> all() {
        return List.of(rtp, rtcp, floor);
    }
}
