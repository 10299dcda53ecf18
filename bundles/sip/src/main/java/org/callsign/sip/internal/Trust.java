package org.callsign.sip.internal;

import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.Sender;
import org.callsign.sip.net.Hosts;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** The table of who is believed without a challenge: SIP cores and peers. Any thread. */
final class Trust {
    private final Hosts hosts;
    private final Transport transport;
    private volatile List<AddressRange> cores = List.of();

    Trust(InstantSource clock, Transport transport) {
        this.transport = transport;
        hosts = new Hosts(clock);
    }

    void trustCores(List<String> ranges) {
        cores = ranges.stream().map(AddressRange::of).toList();
    }

    /** Looks the peers' names up before their requests come. */
    void expect(List<Peer> peers) {
        peers.forEach(peer -> hosts.known(peer.address().host()));
    }

    /** The sender of a request outside a dialog, unless it has to prove itself. */
    Optional<Sender> sender(Request request, Flow flow, Site site) {
        Endpoint source = flow.remote();
        boolean core = isCore(source.host());
        List<Uri> asserted = request.headers().values("P-Asserted-Identity").stream()
                .flatMap(value -> value.uri().stream())
                .toList();
        for (Peer peer : site.peers()) {
            boolean named = asserted.contains(peer.participating()) || asserted.contains(peer.controlling());
            boolean atHost = isAt(peer, flow);
            boolean atAddress = atHost && isSamePort(peer.address(), source);
            if (atAddress || (named && (atHost || core))) {
                return Optional.of(new Sender.Server(peer));
            }
        }
        if (!core) {
            return Optional.empty();
        }
        // A core may assert both a SIP and a tel identity (RFC 3325 9.1).
        Optional<Uri> identity = request.is("REGISTER")
                ? request.uriIn("To")
                : asserted.stream()
                        .min(Comparator.comparing(
                                uri -> site.userWithIdentity(uri).isEmpty()));
        return identity.map(uri -> new Sender.Client(uri, true));
    }

    boolean isFromPeer(Request request, Flow flow, Site site) {
        return !site.peers().isEmpty() && sender(request, flow, site).orElse(null) instanceof Sender.Server;
    }

    /** Whether what came on one flow is from the far end of another. */
    boolean isSameSender(Flow arrival, Flow expected, Site site) {
        Endpoint source = arrival.remote();
        if (!hosts.has(expected.remote().host(), source.host())) {
            return false;
        }
        if (expected.remote().transport() == Endpoint.Transport.TLS && source.transport() != Endpoint.Transport.TLS) {
            return false;
        }
        for (Peer peer : site.peers()) {
            if (peer.address().equals(expected.remote())) {
                return isAt(peer, arrival) && (arrival.reliable() || isSamePort(peer.address(), source));
            }
        }
        // A server opens connections from any port, and turns to TCP for a large request.
        return isSamePort(expected.remote(), source) || (arrival.reliable() && isCore(source.host()));
    }

    /** Whether an address is that of a core or a peer. */
    boolean isServer(String address, Site site) {
        return isCore(address)
                || site.peers().stream()
                        .anyMatch(peer -> hosts.has(peer.address().host(), address));
    }

    /** Where to send requests for the sender of one. */
    Flow returnFlow(Sender sender, Flow arrival) {
        return arrival.reliable() && sender instanceof Sender.Server server && isAt(server.peer(), arrival)
                ? Flow.to(server.peer().address())
                : arrival;
    }

    /** A peer that is reached by TLS has to show a certificate for its host as well. */
    private boolean isAt(Peer peer, Flow flow) {
        Endpoint address = peer.address();
        return hosts.has(address.host(), flow.remote().host())
                && (address.transport() != Endpoint.Transport.TLS || transport.isCertified(flow, address.host()));
    }

    private boolean isCore(String address) {
        for (AddressRange range : cores) {
            if (range.contains(address)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSamePort(Endpoint one, Endpoint other) {
        return one.transport() == other.transport() && one.port() == other.port();
    }
}
