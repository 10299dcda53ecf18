package org.callsign.call.persistence;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.ports.call.SessionLink;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/**
 * The stored form of a link to a group call at another function.
 *
 * @param peer the controlling PSI of the server where it runs, unless that is this one
 */
public record StoredSessionLink(GroupId group, Uri identity, Optional<Uri> peer) {
    public static StoredSessionLink of(SessionLink link) {
        return new StoredSessionLink(link.group(), link.identity(), link.peer().map(Peer::controlling));
    }

    public SessionLink in(Site site) throws UnrestorableCallException {
        return new SessionLink(group, identity, UnrestorableCallException.peer(site, peer));
    }
}
