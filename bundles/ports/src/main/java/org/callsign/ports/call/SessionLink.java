package org.callsign.ports.call;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.site.Peer;

/**
 * A group call at another function.
 *
 * @param group the group that this function owns
 * @param identity its session identity
 * @param peer where it runs; none if on this server, where {@link GroupSessions#withIdentity} finds it
 */
public record SessionLink(GroupId group, Uri identity, Optional<Peer> peer) {}
