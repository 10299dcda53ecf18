package org.callsign.media.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.callsign.codec.SdpOrigin;
import org.callsign.codec.SpeechStream;
import org.callsign.media.internal.net.IpAddresses;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.plane.RemoteMediaAddress;
import org.callsign.ports.media.RemoteSdp;

/**
 * What the calls of one engine share.
 *
 * @param sessions the open ones, by their numbers in the plane; read on the plane's threads too
 */
record MediaEngineContext(
        MediaSettings settings,
        String advertised,
        MediaPlane plane,
        PortPool pool,
        Map<Integer, MediaSessionHandle> sessions,
        RandomGenerator random) {
    SdpOrigin newOrigin() {
        return SdpOrigin.of(random.nextLong() >>> 2, advertised);
    }

    /** The addresses of the sender of an SDP, which may be another function. */
    RemoteMediaAddress remoteAddress(RemoteSdp remote, boolean function) {
        Optional<SpeechStream> speech = remote.sdp().speech();
        Optional<InetAddress> speechHost = speech.flatMap(stream -> host(stream.address(), function));
        return new RemoteMediaAddress(
                speechHost.map(
                        host -> new InetSocketAddress(host, speech.orElseThrow().port())),
                speechHost.map(
                        host -> new InetSocketAddress(host, speech.orElseThrow().rtcpPort())),
                remote.sdp()
                        .floor()
                        .flatMap(floor ->
                                host(floor.address(), function).map(host -> new InetSocketAddress(host, floor.port()))),
                remote.source(),
                function,
                speechHost.isEmpty()
                        && speech.flatMap(stream -> IpAddresses.literal(stream.address()))
                                .filter(InetAddress::isAnyLocalAddress)
                                .isPresent());
    }

    /**
     * Our own advertised address may not be reachable from behind the NAT, so this server's functions use the local
     * one.
     */
    private Optional<InetAddress> host(String text, boolean function) {
        return IpAddresses.literal(text)
                .filter(address -> !address.isAnyLocalAddress() && !address.isMulticastAddress())
                .map(address -> function && address.equals(settings.advertise()) ? settings.direct() : address);
    }
}
