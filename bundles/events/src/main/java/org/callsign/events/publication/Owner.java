package org.callsign.events.publication;

import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Reply;
import org.callsign.sip.SipResponse;

/** A target's owner, as the serving side sees it: on this server, or at a peer. It reports to the {@link ServingSide}. */
interface Owner {
    /** Answers with the final response, and from now on reports the user's standing whenever it changes. */
    void publish(PublishRequest publishRequest, Reply<SipResponse> answer);

    /** Reports the user's standing now, and whenever it changes. */
    void report(Uri target, UserId user);

    /** The standing no longer matters. */
    void release(Uri target, UserId user);
}
