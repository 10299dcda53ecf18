package org.callsign.media.internal.plane;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;

/**
 * Where the far end of a leg is, as far as signalling tells.
 *
 * @param rtp as in its SDP; none for a name or a call on hold
 * @param signalling the address that it signals from
 * @param function whether it is another function, which may be one of this server's. Anyone else who names our own
 *     ports is not listened to, or two such legs could pass one packet round for ever.
 * @param held its speech has the address 0.0.0.0, so neither RTP nor RTCP is sent to it (RFC 3264 8.4)
 */
public record RemoteMediaAddress(
        Optional<InetSocketAddress> rtp,
        Optional<InetSocketAddress> rtcp,
        Optional<InetSocketAddress> floor,
        Optional<InetAddress> signalling,
        boolean function,
        boolean held) {}
