package org.callsign.call.signalling;

import java.time.Instant;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;

/**
 * A stored row: an established dialog.
 *
 * @param dialog with a CSeq ahead of any that has been sent
 * @param address this server's, as the far end was last told it
 * @param ours the latest session description sent, as text
 * @param theirs the latest received
 */
public record StoredDialog(
        String leg,
        Dialog dialog,
        LocalIdentity face,
        Optional<Uri> session,
        Uri address,
        Optional<String> ours,
        Optional<String> theirs,
        boolean allowsUpdate,
        Interval interval) {

    /**
     * The session interval that is running (RFC 4028).
     *
     * @param least the far end's Min-SE
     */
    public record Interval(Instant began, long seconds, long least, boolean weRefresh) {}
}
