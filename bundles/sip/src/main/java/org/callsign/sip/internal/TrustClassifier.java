package org.callsign.sip.internal;

import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.api.Uri;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.net.HostResolver;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.User;

/**
 * Decides whether a request is from a client, a core or a peer. It uses the source host and the asserted identity. The
 * port is used only to tell apart parties that share a host and assert no identity. Any thread.
 */
final class TrustClassifier {
    private final HostResolver hostResolver;
    private final Transport transport;
    private volatile List<AddressRange> cores = List.of();

    /** The peers' addresses from which a REGISTER has come, which shows that clients are behind them. */
    private final Set<Endpoint> relayingRegistrations = ConcurrentHashMap.newKeySet();

    TrustClassifier(InstantSource clock, Transport transport) {
        this.transport = transport;
        hostResolver = new HostResolver(clock);
    }

    void trustCores(List<String> ranges) {
        cores = ranges.stream().map(AddressRange::of).toList();
    }

    /** Looks the peers' names up before their requests come. */
    void resolvePeers(List<Peer> peers) {
        peers.forEach(peer -> hostResolver.known(peer.address().host()));
    }

    /** The sender of a request outside a dialog, or empty if it must authenticate by digest. */
    Optional<SenderIdentity> sender(SipRequest request, SipFlow flow, Site site) {
        boolean core = isCore(flow.remote().host());
        if (request.is("REGISTER")) {
            if (core) {
                peerReachedBy(flow, site).ifPresent(peer -> relayingRegistrations.add(peer.address()));
            }
            return core ? request.uriIn("To").map(to -> new SenderIdentity.Client(to, true)) : Optional.empty();
        }
        List<Uri> asserted = request.assertedIdentities();
        for (Peer peer : site.peers()) {
            boolean named = asserted.contains(peer.participating()) || asserted.contains(peer.controlling());
            if (named && (core || isAt(peer, flow))) {
                return Optional.of(new SenderIdentity.Server(peer));
            }
        }
        Optional<Peer> peer =
                core ? peerAtTrustedAddress(request, asserted, flow, site) : peerByHost(request, flow, site);
        if (peer.isPresent() || !core || asserted.isEmpty()) {
            return peer.map(SenderIdentity.Server::new);
        }
        return Optional.of(client(asserted, true, site));
    }

    /** A core may assert a SIP and a tel identity, in either order (RFC 3325 9.1). */
    static SenderIdentity.Client client(List<Uri> named, boolean asserted, Site site) {
        List<Uri> identities = new ArrayList<>(named);
        identities.sort(Comparator.<Uri, Boolean>comparing(
                        uri -> site.userWithIdentity(uri).isEmpty())
                .thenComparing(uri -> uri.scheme().equals("tel")));
        for (Uri other :
                site.userWithIdentity(identities.get(0)).map(User::identities).orElse(List.of())) {
            if (!identities.contains(other)) {
                identities.add(other);
            }
        }
        return new SenderIdentity.Client(identities, asserted);
    }

    /**
     * A peer whose address is also trusted need not assert a PSI. But that address may be a core's, whose clients must
     * not get the peer's rights. So the request must not be relayed, nor show another sign of a core.
     */
    private Optional<Peer> peerAtTrustedAddress(SipRequest request, List<Uri> asserted, SipFlow flow, Site site) {
        for (Peer peer : site.peers()) {
            if (!peer.proxied()
                    && isSamePort(peer.address(), flow.remote())
                    && isAt(peer, flow)
                    && !isRelayed(request)
                    && (asserted.stream().anyMatch(peer::serves)
                            || !(namesOwnUser(asserted, site) || isKnownAsCore(peer.address(), site)))) {
                return Optional.of(peer);
            }
        }
        return Optional.empty();
    }

    private boolean isKnownAsCore(Endpoint address, Site site) {
        return relayingRegistrations.contains(address)
                || site.peers().stream()
                        .anyMatch(peer -> peer.proxied() && peer.address().equals(address));
    }

    private static boolean namesOwnUser(List<Uri> named, Site site) {
        return named.stream().anyMatch(uri -> site.userWithIdentity(uri).isPresent());
    }

    /** The peer that sent a request with none of its PSIs. Clients and other peers may share its host. */
    private Optional<Peer> peerByHost(SipRequest request, SipFlow flow, Site site) {
        List<Peer> atHost = new ArrayList<>(0);
        for (Peer peer : site.peers()) {
            if (!peer.proxied() && isAt(peer, flow)) {
                if (isSamePort(peer.address(), flow.remote())) {
                    return Optional.of(peer);
                }
                atHost.add(peer);
            }
        }
        if (atHost.isEmpty()) {
            return Optional.empty();
        }
        List<Uri> named = new ArrayList<>(request.assertedIdentities());
        request.uriIn("From").ifPresent(named::add);
        if (namesOwnUser(named, site)) {
            return Optional.empty();
        }
        if (atHost.size() > 1) {
            atHost.removeIf(peer -> named.stream().noneMatch(uri -> peer.hasPsi(uri) || peer.serves(uri)));
        }
        return atHost.stream().findFirst();
    }

    boolean isFromPeer(SipRequest request, SipFlow flow, Site site) {
        return !site.peers().isEmpty() && sender(request, flow, site).orElse(null) instanceof SenderIdentity.Server;
    }

    /** Whether what came on one flow may be from the far end of another. A core or a peer sends from any port. */
    boolean isSameSender(SipFlow arrival, SipFlow expected, Site site) {
        Endpoint source = arrival.remote();
        if (source.equals(expected.remote()) && source.transport() != Endpoint.Transport.TLS) {
            return true;
        }
        Optional<Peer> peer = peerReachedBy(expected, site);
        if (peer.isPresent()) {
            return isAt(peer.get(), arrival);
        }
        if (expected.remote().transport() == Endpoint.Transport.TLS && source.transport() != Endpoint.Transport.TLS) {
            return false;
        }
        return hostResolver.has(expected.remote().host(), source.host())
                && (isSamePort(expected.remote(), source) || isServer(source.host(), site));
    }

    /**
     * Whether a request is from the far end of a dialog's flow. Clients may run on a peer's host or on a trusted host.
     * A client's request from another port does not match, so that the client authenticates and its dialog moves to the
     * new flow.
     */
    boolean isFarEnd(SipRequest request, SipFlow arrival, SipFlow expected, Site site) {
        return isSameSender(arrival, expected, site)
                && (isSamePort(expected.remote(), arrival.remote())
                        || peerOf(expected, site).isPresent()
                        || (isCore(arrival.remote().host()) && isFromCoreItself(request, arrival, site)));
    }

    private static boolean isFromCoreItself(SipRequest request, SipFlow arrival, Site site) {
        return isRelayed(request) || (arrival.reliable() && !DigestAuthenticator.hasCredentials(request, site));
    }

    /** Whether an address is that of a core or a peer. */
    boolean isServer(String address, Site site) {
        return isCore(address)
                || site.peers().stream()
                        .anyMatch(peer -> hostResolver.has(peer.address().host(), address));
    }

    /** The flow on which to send requests to the sender of a received request. */
    SipFlow returnFlow(SenderIdentity sender, SipFlow arrival) {
        if (sender instanceof SenderIdentity.Server server && isAt(server.peer(), arrival)) {
            Endpoint address = server.peer().address();
            boolean same = !arrival.reliable() && address.equals(arrival.remote()) && !isShared(server.peer(), arrival);
            return same ? arrival : SipFlow.to(address);
        }
        return arrival;
    }

    /** A peer at whose address this flow ends. */
    Optional<Peer> peerReachedBy(SipFlow flow, Site site) {
        for (Peer peer : site.peers()) {
            if (isSamePort(peer.address(), flow.remote())
                    && hasAddress(peer.address().host(), flow.remote().host())) {
                return Optional.of(peer);
            }
        }
        return Optional.empty();
    }

    /** The peer whose flow this is. Where clients share its address, a flow with a listening point is a client's. */
    Optional<Peer> peerOf(SipFlow flow, Site site) {
        return peerReachedBy(flow, site).filter(peer -> flow.local().isEmpty() || !isShared(peer, flow));
    }

    private boolean isShared(Peer peer, SipFlow flow) {
        return peer.proxied() || endsAtCore(flow);
    }

    boolean endsAtCore(SipFlow flow) {
        return HostResolver.isAddress(flow.remote().host())
                && isCore(flow.remote().host());
    }

    /** Whether a host of the site's is the same as another host, or has it as an address. */
    boolean hasAddress(String host, String other) {
        return hostResolver.has(host, other);
    }

    /** A peer that is reached by TLS has to show a certificate for its host as well. */
    private boolean isAt(Peer peer, SipFlow flow) {
        Endpoint address = peer.address();
        return hostResolver.has(address.host(), flow.remote().host())
                && (address.transport() != Endpoint.Transport.TLS || transport.isCertified(flow, address.host()));
    }

    /** @param address an IP address literal, not a host name */
    boolean isCore(String address) {
        for (AddressRange range : cores) {
            if (range.contains(address)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isRelayed(SipRequest request) {
        return request.headers().items("Via").size() > 1;
    }

    private static boolean isSamePort(Endpoint one, Endpoint other) {
        return one.transport() == other.transport() && one.port() == other.port();
    }
}
