package org.callsign.events;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * What a subscription is about. It is stored, so that it outlives the request that stated it.
 *
 * @param subscriber on whose behalf; a peer need not say
 * @param filter whatever narrows it, in the package's own terms
 */
public record Interest(Uri resource, Optional<UserId> subscriber, Set<String> filter) {
    public static Interest of(Uri resource, UserId subscriber) {
        return new Interest(resource, Optional.of(subscriber), Set.of());
    }
}
