package org.callsign.sip.jain;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.callsign.sip.SipFlow;
import org.callsign.sip.net.HostResolver;
import org.callsign.sip.net.SipSockets;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;

/**
 * Lists the addresses and transports of a next hop, in the order in which they are tried (RFC 3261 18.1.1, RFC 3263
 * 4.3). Any thread.
 */
final class NextHopTargets {
    /** A larger request may be fragmented, so it should use TCP. */
    static final int LARGE_BYTES = 1300;

    private static final Duration TCP_FAILURE_TTL = Duration.ofMinutes(5);
    private static final int MAX_TCP_FAILURES = 10_000;

    /** Until when each address and port is taken to have no TCP. */
    private final Map<Endpoint, Instant> withoutTcp = new ConcurrentHashMap<>();

    private final SipSockets sockets;
    private final InstantSource clock;
    private final Predicate<String> listens;

    /**
     * One address and one transport.
     *
     * @param forSize whether it is TCP in place of UDP
     */
    record Target(SipFlow flow, InetAddress address, boolean forSize) {
        Endpoint endpoint() {
            return new Endpoint(
                    Endpoint.Transport.TCP,
                    address.getHostAddress(),
                    flow.remote().port());
        }
    }

    /** @param listens whether the party at an address accepts connections */
    NextHopTargets(SipSockets sockets, InstantSource clock, Predicate<String> listens) {
        this.sockets = sockets;
        this.clock = clock;
        this.listens = listens;
    }

    /** Empty if there is no alternative to the flow itself; the request is then sent on the flow. */
    List<Target> of(SipFlow flow, int bytes) {
        Endpoint remote = flow.remote();
        if (HostResolver.isAddress(remote.host()) && !wantsTcp(flow, remote.host(), bytes)) {
            return List.of();
        }
        List<Target> targets = new ArrayList<>(2);
        for (InetAddress address : sockets.addresses(flow)) {
            String host = address.getHostAddress();
            if (wantsTcp(flow, host, bytes)) {
                targets.add(new Target(over(Endpoint.Transport.TCP, host, flow), address, true));
            }
            if (flow.reliable()) {
                targets.add(new Target(flow, address, false));
            } else if (bytes <= TransportLimits.MAX_DATAGRAM_BYTES) {
                targets.add(new Target(over(Endpoint.Transport.UDP, host, flow), address, false));
            }
        }
        return targets.size() == 1 && !targets.get(0).forSize() ? List.of() : targets;
    }

    private static SipFlow over(Endpoint.Transport transport, String host, SipFlow flow) {
        return new SipFlow(new Endpoint(transport, host, flow.remote().port()), flow.local());
    }

    private boolean wantsTcp(SipFlow flow, String address, int bytes) {
        if (flow.reliable() || bytes <= LARGE_BYTES) {
            return false;
        }
        Instant until = withoutTcp.get(
                new Endpoint(Endpoint.Transport.TCP, address, flow.remote().port()));
        boolean refused = until != null && clock.instant().isBefore(until);
        return (!refused || bytes > TransportLimits.MAX_DATAGRAM_BYTES) && listens.test(address);
    }

    void connected(Target target) {
        withoutTcp.remove(target.endpoint());
    }

    void failed(Target target) {
        if (target.forSize()) {
            if (withoutTcp.size() >= MAX_TCP_FAILURES) {
                withoutTcp.clear();
            }
            withoutTcp.put(target.endpoint(), clock.instant().plus(TCP_FAILURE_TTL));
        }
    }
}
