package org.callsign.sip;

import java.util.Optional;
import org.callsign.site.Endpoint;

/**
 * The way to the next hop (RFC 5626): where messages really came from, whatever Via and Contact say.
 *
 * @param local the listening point that they came to, if it matters
 * @param listeningPort where a core or a peer takes a new connection once this one has gone; a client has none
 */
public record SipFlow(Endpoint remote, Optional<Endpoint> local, Optional<Integer> listeningPort) {
    public SipFlow(Endpoint remote, Optional<Endpoint> local) {
        this(remote, local, Optional.empty());
    }

    /** To where someone listens, from whichever listening point suits. */
    public static SipFlow to(Endpoint remote) {
        return new SipFlow(remote, Optional.empty());
    }

    public boolean reliable() {
        return remote.transport() != Endpoint.Transport.UDP;
    }

    @Override
    public String toString() {
        return remote.toString();
    }
}
