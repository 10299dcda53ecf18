package org.callsign.sip;

import org.callsign.api.Uri;
import org.callsign.site.Peer;

/** Who is believed to have sent a request. */
public sealed interface Sender {
    /**
     * A client.
     *
     * @param identity its public user identity
     * @param asserted whether a trusted core vouches for that; otherwise the client has proved it by digest
     */
    record Client(Uri identity, boolean asserted) implements Sender {}

    /** Another MCPTT server, whose {@code mcptt-calling-user-id} counts. */
    record Server(Peer peer) implements Sender {}

    /** Whoever sent a request within a dialog: {@link Dialog#refusal} says whether to believe it. */
    record InDialog() implements Sender {}
}
