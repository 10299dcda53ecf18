package org.callsign.sip.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.net.HostResolver;
import org.callsign.site.Directory;
import org.callsign.site.Endpoint;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/**
 * Decides where a request goes (RFC 3261 8.1.2 and 12.2.1.1). A client is reached on its flow, whatever it names. For
 * a core or a peer, the first Route, or else a peer's Contact, may choose another port or transport of the same host.
 * So no header can send a request to a third party.
 */
record NextHop(TrustClassifier trust, Directory directory) {
    /** A request as it is to be written, and where it goes. */
    record Routed(SipRequest request, SipFlow flow) {}

    Routed of(SipRequest given, SipFlow flow) {
        SipRequest request = withoutUriHeaders(given);
        Optional<Uri> route = request.uriIn("Route");
        Site site = directory.site();
        if (route.isEmpty()) {
            Optional<Peer> peer = request.toTag().isEmpty() ? Optional.empty() : trust.peerOf(flow, site);
            return new Routed(
                    request,
                    peer.filter(one -> !one.proxied())
                            .map(one ->
                                    toward(request.uri(), flow, one.address().host()))
                            .orElse(flow));
        }
        Optional<String> server = trust.peerReachedBy(flow, site)
                .map(peer -> peer.address().host())
                .or(() -> Optional.of(flow.remote().host()).filter(host -> trust.endsAtCore(flow)));
        return new Routed(
                route.get().parameter("lr").isPresent() ? request : forStrictRouter(request, route.get()),
                server.map(host -> toward(route.get(), flow, host)).orElse(flow));
    }

    /** A Contact may have headers, which a Request-URI must not (19.1.1). A user part may have a question mark too. */
    private static SipRequest withoutUriHeaders(SipRequest request) {
        String uri = request.uri().toString();
        int headers = uri.indexOf('?', uri.indexOf('@') + 1);
        return headers < 0
                ? request
                : new SipRequest(
                        request.method(),
                        Uri.parse(uri.substring(0, headers)).orElse(request.uri()),
                        request.headers(),
                        request.body());
    }

    /**
     * The flow to a URI of the same server. A port or transport that the URI omits is taken from the flow. A TLS flow
     * stays on TLS and keeps the host name from the site, which the certificate must match.
     */
    private SipFlow toward(Uri target, SipFlow flow, String serverHost) {
        Endpoint now = flow.remote();
        String host = HostResolver.inUri(target.host());
        boolean sameName = host.equalsIgnoreCase(serverHost);
        if (!sameName && !trust.hasAddress(serverHost, host)) {
            return flow;
        }
        boolean secure = now.transport() == Endpoint.Transport.TLS;
        Endpoint.Transport transport = transport(target).orElse(now.transport());
        if (secure != (transport == Endpoint.Transport.TLS)) {
            return flow;
        }
        int listening = flow.listeningPort().orElse(now.port());
        Endpoint next = new Endpoint(
                transport, secure || sameName ? now.host() : host, target.port().orElse(listening));
        if (next.equals(now) || next.equals(new Endpoint(now.transport(), now.host(), listening))) {
            return flow;
        }
        return new SipFlow(next, flow.local(), flow.local().map(local -> next.port()));
    }

    private static Optional<Endpoint.Transport> transport(Uri target) {
        Optional<String> named = target.scheme().equals("sips") ? Optional.of("tls") : target.parameter("transport");
        return named.flatMap(name -> Stream.of(Endpoint.Transport.values())
                .filter(transport -> transport.name().equalsIgnoreCase(name))
                .findFirst());
    }

    /** A router without {@code lr} wants its own URI as the Request-URI, and the target as the last Route. */
    private static SipRequest forStrictRouter(SipRequest request, Uri router) {
        List<String> routes = request.headers().items("Route");
        Headers rest = Headers.NONE;
        for (String route : routes.subList(1, routes.size())) {
            rest = rest.plus("Route", route);
        }
        Headers headers = rest.plus("Route", HeaderValue.address(request.uri()))
                .plus(request.headers().without("Route"));
        return new SipRequest(request.method(), router, headers, request.body());
    }
}
