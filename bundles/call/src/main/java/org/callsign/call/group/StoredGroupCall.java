package org.callsign.call.group;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.call.controlling.StoredCallLog;
import org.callsign.call.controlling.StoredConnection;
import org.callsign.call.persistence.StoredBody;
import org.callsign.call.persistence.StoredSessionLink;

/**
 * A stored row: an established group call. Its members come and go, so each has a row of its own.
 *
 * @param basis the template for later invitations, without any location
 * @param until when TNG3 expires
 * @param upstream the leg to the temporary group's call into which it is merged
 */
public record StoredGroupCall(
        StoredCallLog log,
        Uri identity,
        boolean temporary,
        StoredBody basis,
        Optional<Instant> until,
        Optional<Branch> upstream,
        List<Branch> constituents) {

    /** A leg between a temporary group's controlling function and a constituent's, at either end. */
    public record Branch(StoredSessionLink link, StoredConnection connection) {}
}
