package org.callsign.events.publication;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.EntityTag;

/**
 * One entry at the owner (TS 24.379 9.2.2.3.2, 9A.2.2.3.2). The only lifetime that a request may ask for is 136 years,
 * so no timer runs for it.
 *
 * @param seniority lower for an older entry
 * @param byPolicy whether only a policy made the user eligible, so that the site's list of users does not apply
 * @param tag the entity tag of the publication, if a peer made it
 */
public record OwnerEntry(
        Uri target,
        UserId user,
        Set<String> holders,
        Instant expires,
        long seniority,
        boolean byPolicy,
        Optional<EntityTag> tag) {}
