package org.callsign.sip;

import java.util.Optional;
import org.callsign.site.Endpoint;

/**
 * A flow to the next hop (RFC 5626): the address that messages really came from, whatever Via and Contact say.
 *
 * @param local the listening point that they came to, if it matters
 * @param listeningPort the port at which a core or a peer accepts a new connection once this one has closed; empty for
 *     a client
 */
public record SipFlow(Endpoint remote, Optional<Endpoint> local, Optional<Integer> listeningPort) {
    public SipFlow(Endpoint remote, Optional<Endpoint> local) {
        this(remote, local, Optional.empty());
    }

    /** A flow to a listening address, from whichever local listening point can reach it. */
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
