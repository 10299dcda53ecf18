package org.callsign.media.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.callsign.codec.Origin;
import org.callsign.codec.SpeechStream;
import org.callsign.media.internal.net.Addresses;
import org.callsign.media.internal.net.PortPool;
import org.callsign.media.internal.plane.Route;
import org.callsign.media.internal.plane.Traffic;
import org.callsign.ports.media.RemoteSdp;

/** What the calls of one engine share. */
record Host(MediaSettings settings, String advertised, PortPool pool, Traffic traffic, RandomGenerator random) {
    Origin newOrigin() {
        return Origin.of(random.nextLong() >>> 2, advertised);
    }

    /**
     * Where to reach the author of a description.
     *
     * @param function whether that is another function, which may be one of this server's. Anyone else who names our
     *     own ports is not listened to, or two such legs could pass one packet round for ever.
     */
    Route route(RemoteSdp remote, boolean function) {
        Optional<SpeechStream> speech = remote.sdp().speech();
        Optional<InetAddress> speechHost = speech.flatMap(stream -> host(stream.address(), function));
        return new Route(
                speechHost.map(
                        host -> new InetSocketAddress(host, speech.orElseThrow().port())),
                speechHost.map(
                        host -> new InetSocketAddress(host, speech.orElseThrow().rtcpPort())),
                remote.sdp()
                        .floor()
                        .flatMap(floor ->
                                host(floor.address(), function).map(host -> new InetSocketAddress(host, floor.port()))),
                remote.source(),
                source -> !function && isOurs(source));
    }

    /** Our own advertised address may not be reachable from behind the NAT, so functions here meet directly. */
    private Optional<InetAddress> host(String text, boolean function) {
        return Addresses.literal(text)
                .filter(address -> !address.isAnyLocalAddress() && !address.isMulticastAddress())
                .map(address -> function && address.equals(settings.advertise()) ? direct() : address);
    }

    private InetAddress direct() {
        return settings.address().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : settings.address();
    }

    private boolean isOurs(InetSocketAddress source) {
        InetAddress address = source.getAddress();
        return pool.holds(source.getPort()) && (address.equals(direct()) || address.equals(settings.advertise()));
    }
}
