package org.callsign.events;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/**
 * A request for another server.
 *
 * @param from the PSI of the function that sends it
 */
public record PeerRequest(Uri from, SipRequest request, Peer peer) {
    /** A request as one function sends it to another: with its own PSI and the ICSI asserted. */
    public static PeerRequest of(String method, Uri from, Uri to, Peer peer, Body body) {
        return new PeerRequest(
                from,
                SipRequest.of(method, to).plus(McpttHeaders.asserting(from)).with(body),
                peer);
    }

    /** A request from this server's participating function to the controlling function that owns a resource. */
    public static Optional<PeerRequest> toOwner(String method, Uri resource, Site site, Body body) {
        return site.peerServing(resource).map(peer -> of(method, site.participating(), peer.controlling(), peer, body));
    }

    /** A request from this server's participating function to the one that serves a user. */
    public static Optional<PeerRequest> toServing(String method, Uri user, Site site, Body body) {
        return site.peerServing(user).map(peer -> of(method, site.participating(), peer.participating(), peer, body));
    }

    /** As a PUBLISH or SUBSCRIBE of the presence package. */
    public PeerRequest presence() {
        PeerRequest event = with("Event", "presence");
        return request.is("SUBSCRIBE") ? event.with("Accept", Presence.MEDIA_TYPE) : event;
    }

    public PeerRequest with(String name, String value) {
        return new PeerRequest(from, request.with(name, value), peer);
    }

    public PeerRequest plus(Headers more) {
        return new PeerRequest(from, request.plus(more), peer);
    }

    public SipFlow flow() {
        return SipFlow.to(peer.address());
    }

    /** Sends it through the peer's queue, and again after a 503 with Retry-After. Reports its final response. */
    public void sendQueued(EventFramework events, Consumer<SipResponse> outcome) {
        events.queueTo(peer)
                .sendUntilServed(() -> events.sip().originate(events.feature(), from, request), flow(), outcome);
    }

    /** Sends it now, and reports its final response. */
    public void send(EventFramework events, Consumer<SipResponse> outcome) {
        SipRequest complete = events.sip().originate(events.feature(), from, request);
        events.sip().send(complete, flow(), events.loop().reply(response -> {
            if (!response.provisional()) {
                outcome.accept(response);
            }
        }));
    }
}
