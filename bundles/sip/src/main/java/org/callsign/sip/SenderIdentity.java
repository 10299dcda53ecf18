package org.callsign.sip;

import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.Peer;

/** Who is believed to have sent a request. */
public sealed interface SenderIdentity {
    /**
     * A client.
     *
     * @param identities its public user identity first, and then the others of the same user
     * @param asserted whether a trusted core vouches for that; otherwise the client has proved it by digest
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

    /** Another MCPTT server, whose {@code mcptt-calling-user-id} counts. */
    record Server(Peer peer) implements SenderIdentity {}

    /** Whoever sent a request within a dialog: {@link Dialog#refusal} says whether to believe it. */
    non-sealed interface InDialog extends SenderIdentity {
        /** Whether the request comes from the far end of a dialog's flow. */
        boolean isAt(SipFlow flow);

        /**
         * For a request from elsewhere: its challenge or refusal, unless the sender proves to be the dialog's client.
         * Digest credentials serve once, so this is asked once.
         */
        Optional<SipResponse> authenticate(Dialog dialog);
    }
}
