package org.callsign.sip;

import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.Peer;

/** The authenticated or asserted sender of a request. */
public sealed interface SenderIdentity {
    /**
     * A client.
     *
     * @param identities its public user identity first, and then the others of the same user
     * @param asserted whether a trusted core asserts the identity; otherwise the client has authenticated by digest
     */
    record Client(List<Uri> identities, boolean asserted) implements SenderIdentity {
        public Client(Uri identity, boolean asserted) {
            this(List.of(identity), asserted);
        }

        /** The public user identity that it has used. */
        public Uri identity() {
            return identities.get(0);
        }
    }

    /** Another MCPTT server, whose {@code mcptt-calling-user-id} is trusted. */
    record Server(Peer peer) implements SenderIdentity {}

    /** The unchecked sender of a request within a dialog. {@link Dialog#refusal} checks it. */
    non-sealed interface InDialog extends SenderIdentity {
        /** Whether the request comes from the far end of a dialog's flow. */
        boolean isAt(SipFlow flow);

        /**
         * Authenticates a request that came from another address. Returns a challenge or a rejection, or empty if the
         * sender is the dialog's client. Call it only once, because digest credentials are valid for one use.
         */
        Optional<SipResponse> authenticate(Dialog dialog);
    }
}
