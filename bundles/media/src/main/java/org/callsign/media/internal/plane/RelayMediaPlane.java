package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import org.callsign.media.internal.net.MediaWorker;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;
import org.callsign.site.Compatibility;

/** The participating function's media (TS 24.380 6.4): what comes from one side goes to the other, at once. */
final class RelayMediaPlane {
    private final LegFlows client;
    private final LegFlows server;
    private final Compatibility compatibility;
    private final FirstFloorTaken firstTaken;
    private boolean listening;

    RelayMediaPlane(LegFlows client, LegFlows server, Compatibility compatibility, MediaWorker worker) {
        this.client = client;
        this.server = server;
        this.compatibility = compatibility;
        firstTaken = new FirstFloorTaken(worker, client::send);
    }

    /** Starts, or goes on with new addresses. */
    void setRemote(RemoteMediaAddress toClient, RemoteMediaAddress toServer) {
        client.setRemote(toClient);
        server.setRemote(toServer);
        if (!listening) {
            listening = true;
            client.listen(server::relayRtp, server::relayRtcp, server::relayFloor);
            server.listen(
                    client::relayRtp,
                    client::relayRtcp,
                    compatibility == Compatibility.MCOP ? this::toMcopClient : client::relayFloor);
        }
    }

    void stop() {
        firstTaken.stop();
    }

    /** The peer cannot know what our client needs. */
    private void toMcopClient(ByteBuffer datagram) {
        for (FloorMessage message : FloorPackets.read(datagram)) {
            FloorMessage adapted = McopMessages.adapt(message);
            client.relayFloor(ByteBuffer.wrap(FloorPackets.write(adapted)));
            firstTaken.sent(adapted);
        }
    }
}
