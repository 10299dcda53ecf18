package org.callsign.events.publication;

import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Reply;
import org.callsign.sip.SipResponse;

/**
 * A target's owner, as the serving side sees it: on this server, or at a peer. It reports to the {@link ServingSide}.
 */
interface Owner {
    /** Answers with the final response, and from now on reports each change of the user's {@link OwnerState}. */
    void publish(PublishRequest publishRequest, Reply<SipResponse> answer);

    /** Reports the user's {@link OwnerState} now, and whenever it changes. */
    void report(Uri target, UserId user);

    /** Reports for this user and target are no longer needed. */
    void release(Uri target, UserId user);
}
