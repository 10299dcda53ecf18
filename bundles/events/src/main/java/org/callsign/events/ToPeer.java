package org.callsign.events;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.sip.Flow;
import org.callsign.sip.Headers;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/**
 * A request for another server.
 *
 * @param from the PSI of the function that sends it
 */
public record ToPeer(Uri from, Request request, Peer peer) {
    /** A request as one function sends it to another: with its own PSI and the ICSI asserted. */
    public static ToPeer of(String method, Uri from, Uri to, Peer peer, Body body) {
        return new ToPeer(
                from, Request.of(method, to).plus(Mcptt.asserting(from)).with(body), peer);
    }

    /** A request from this server's participating function to the controlling function that owns a resource. */
    public static Optional<ToPeer> toOwner(String method, Uri resource, Site site, Body body) {
        return site.peerServing(resource).map(peer -> of(method, site.participating(), peer.controlling(), peer, body));
    }

    /** A request from this server's participating function to the one that serves a user. */
    public static Optional<ToPeer> toServing(String method, Uri user, Site site, Body body) {
        return site.peerServing(user).map(peer -> of(method, site.participating(), peer.participating(), peer, body));
    }

    /** As a PUBLISH or SUBSCRIBE of the presence package. */
    public ToPeer presence() {
        ToPeer event = with("Event", "presence");
        return request.is("SUBSCRIBE") ? event.with("Accept", Presence.MEDIA_TYPE) : event;
    }

    public ToPeer with(String name, String value) {
        return new ToPeer(from, request.with(name, value), peer);
    }

    public ToPeer plus(Headers more) {
        return new ToPeer(from, request.plus(more), peer);
    }

    public Flow flow() {
        return Flow.to(peer.address());
    }

    /** Sends it in its turn, and again while the peer asks for that with 503. Reports its final response. */
    public void sendInTurn(Events events, Consumer<Response> outcome) {
        events.queueTo(peer)
                .sendUntilServed(() -> events.sip().originate(events.feature(), from, request), flow(), outcome);
    }

    /** Sends it now, and reports its final response. */
    public void send(Events events, Consumer<Response> outcome) {
        Request complete = events.sip().originate(events.feature(), from, request);
        events.sip().send(complete, flow(), events.loop().reply(response -> {
            if (!response.provisional()) {
                outcome.accept(response);
            }
        }));
    }
}
