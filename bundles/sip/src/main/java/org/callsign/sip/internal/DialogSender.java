package org.callsign.sip.internal;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;
import org.callsign.sip.Flow;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.site.Site;

/** The sender of a request within a dialog. Nothing is checked until a feature has found that dialog. */
record DialogSender(Request request, Flow arrival, Site site, Trust trust, Digest digest) implements Sender.InDialog {
    private static final Response STRANGER = Response.refusal(481, "the sender is no party to this dialog");

    @Override
    public boolean isAt(Flow flow) {
        return trust.isFarEnd(request, arrival, flow, site);
    }

    @Override
    public Optional<Response> authenticate(Dialog dialog) {
        Optional<Uri> party = HeaderValue.of(dialog.remote()).uri();
        if (party.isEmpty() || site.userWithIdentity(party.get()).isEmpty() || isWithPeer(dialog.flow())) {
            return Optional.of(STRANGER);
        }
        if (trust.isCore(arrival.remote().host()) && !Digest.hasCredentials(request, site)) {
            boolean asserted = trust.sender(request, arrival, site).orElse(null) instanceof Sender.Client client
                    && client.identities().contains(party.get());
            return asserted ? Optional.empty() : Optional.of(STRANGER);
        }
        return digest.verify(request, party, arrival, site) instanceof Digest.Refused refused
                ? Optional.of(refused.response())
                : Optional.empty();
    }

    /** A peer may put one of this server's users in From, and that user must not take the peer's place. */
    private boolean isWithPeer(Flow flow) {
        return trust.peerOf(flow, site).isPresent();
    }
}
