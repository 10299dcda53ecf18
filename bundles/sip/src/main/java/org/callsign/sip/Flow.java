package org.callsign.sip;

import java.util.Optional;
import org.callsign.site.Endpoint;

/**
 * The way to the next hop (RFC 5626): where messages really came from, whatever Via and Contact say.
 *
 * @param local the listening point that they came to, if it matters
 */
public record Flow(Endpoint remote, Optional<Endpoint> local) {
    /** From whichever listening point suits. */
    public static Flow to(Endpoint remote) {
        return new Flow(remote, Optional.empty());
    }

    public boolean reliable() {
        return remote.transport() != Endpoint.Transport.UDP;
    }

    @Override
    public String toString() {
        return remote.toString();
    }
}
