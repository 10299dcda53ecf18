package org.callsign.sip.internal;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;

/** The sender of a request within a dialog. Nothing is checked until a feature has found that dialog. */
record DialogSender(SipRequest request, SipFlow arrival, Site site, TrustClassifier trust, DigestAuthenticator digest)
        implements SenderIdentity.InDialog {
    private static final SipResponse NOT_A_PARTY = SipResponse.refusal(481, "the sender is no party to this dialog");

    @Override
    public boolean isAt(SipFlow flow) {
        return trust.isFarEnd(request, arrival, flow, site);
    }

    @Override
    public Optional<SipResponse> authenticate(Dialog dialog) {
        Optional<Uri> party = HeaderValue.of(dialog.remote()).uri();
        if (party.isEmpty() || site.userWithIdentity(party.get()).isEmpty() || isWithPeer(dialog.flow())) {
            return Optional.of(NOT_A_PARTY);
        }
        if (trust.isCore(arrival.remote().host()) && !DigestAuthenticator.hasCredentials(request, site)) {
            boolean asserted = trust.sender(request, arrival, site).orElse(null) instanceof SenderIdentity.Client client
                    && client.identities().contains(party.get());
            return asserted ? Optional.empty() : Optional.of(NOT_A_PARTY);
        }
        return digest.verify(request, party, arrival, site) instanceof DigestAuthenticator.Refused refused
                ? Optional.of(refused.response())
                : Optional.empty();
    }

    /** A peer may put one of this server's users in From, and that user must not take the peer's place. */
    private boolean isWithPeer(SipFlow flow) {
        return trust.peerOf(flow, site).isPresent();
    }
}
