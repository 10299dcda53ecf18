package org.callsign.sip.internal;

import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.Sender;
import org.callsign.site.Endpoint;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** The table of who is believed without a challenge: SIP cores and peers. Any thread. */
final class Trust {
    private final Hosts hosts;
    private volatile List<AddressRange> cores = List.of();

    Trust(InstantSource clock) {
        hosts = new Hosts(clock);
    }

    void trustCores(List<String> ranges) {
        cores = ranges.stream().map(AddressRange::of).toList();
    }

    /** Looks the peers' names up before their requests come. */
    void expect(List<Peer> peers) {
        peers.stream()
                .map(peer -> peer.address().host())
                .filter(host -> !Hosts.isAddress(host))
                .forEach(hosts::named);
    }

    /** The sender of a request outside a dialog, unless it has to prove itself. */
    Optional<Sender> sender(Request request, Flow flow, Site site) {
        Endpoint source = flow.remote();
        boolean core = isCore(source);
        List<Uri> asserted = request.headers().values("P-Asserted-Identity").stream()
                .flatMap(value -> value.uri().stream())
                .toList();
        for (Peer peer : site.peers()) {
            boolean named = asserted.contains(peer.participating()) || asserted.contains(peer.controlling());
            boolean atHost = hosts.has(peer.address().host(), source.host());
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

    /** Whether what came on one flow is from the far end of another. */
    boolean isSameSender(Flow arrival, Flow expected, Site site) {
        Endpoint source = arrival.remote();
        if (!hosts.has(expected.remote().host(), source.host())) {
            return false;
        }
        // A server opens connections from any port, and turns to TCP for a large request.
        return isSamePort(expected.remote(), source)
                || (arrival.reliable() && (isCore(source) || isPeerHost(source, site)));
    }

    /** Where to send requests for the sender of one. */
    Flow returnFlow(Sender sender, Flow arrival) {
        return arrival.reliable()
                        && sender instanceof Sender.Server server
                        && hosts.has(
                                server.peer().address().host(), arrival.remote().host())
                ? Flow.to(server.peer().address())
                : arrival;
    }

    private boolean isCore(Endpoint source) {
        for (AddressRange range : cores) {
            if (range.contains(source.host())) {
                return true;
            }
        }
        return false;
    }

    private boolean isPeerHost(Endpoint source, Site site) {
        return site.peers().stream().anyMatch(peer -> hosts.has(peer.address().host(), source.host()));
    }

    private static boolean isSamePort(Endpoint one, Endpoint other) {
        return one.transport() == other.transport() && one.port() == other.port();
    }
}
