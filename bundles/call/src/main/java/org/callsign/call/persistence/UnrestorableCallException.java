package org.callsign.call.persistence;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** A stored part of a call cannot be restored. Its legs then have only one end, and are released. */
public final class UnrestorableCallException extends Exception {
    private static final long serialVersionUID = 1;

    /** @param reason for the log */
    public UnrestorableCallException(String reason) {
        super(reason, null, false, false);
    }

    /** The reopened media. Throws if they were refused. */
    public static <T> T reopened(NegotiationOutcome<T> outcome) throws UnrestorableCallException {
        if (outcome.refusal().isPresent()) {
            throw new UnrestorableCallException(
                    "its media were refused with " + outcome.refusal().orElseThrow());
        }
        return outcome.orElseThrow();
    }

    /** The peer that a row names by its controlling PSI, if it names one. */
    public static Optional<Peer> peer(Site site, Optional<Uri> psi) throws UnrestorableCallException {
        Optional<Peer> peer = psi.flatMap(known -> site.peers().stream()
                .filter(each -> each.controlling().equals(known))
                .findFirst());
        if (psi.isPresent() && peer.isEmpty()) {
            throw new UnrestorableCallException(psi.get() + " is no longer a peer");
        }
        return peer;
    }
}
