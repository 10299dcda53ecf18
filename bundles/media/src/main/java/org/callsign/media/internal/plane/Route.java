package org.callsign.media.internal.plane;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Where the far end of a leg is, as far as signalling tells.
 *
 * @param rtp as in its SDP; none for a name, a group address or a call on hold
 * @param signalling the address that it signals from
 * @param barred sources that never count as the far end, whatever their address
 */
public record Route(
        Optional<InetSocketAddress> rtp,
        Optional<InetSocketAddress> rtcp,
        Optional<InetSocketAddress> floor,
        Optional<InetAddress> signalling,
        Predicate<InetSocketAddress> barred) {}
