package org.callsign.events.publication;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * The progress of one user's publication at the owner of one target.
 *
 * @param request the latest PUBLISH
 * @param report the owner's latest report since that PUBLISH
 * @param failures how often a retry has been scheduled, which sets the back-off
 * @param confirmed whether a report has echoed the {@code p-id} of that PUBLISH
 * @param outdated whether the user's entries changed while that PUBLISH awaited its response
 * @param unsubscribed whether the subscription at the owner has ended since that PUBLISH, so that no report will come
 */
record OwnerPublicationState(
        Phase phase,
        PublishRequest request,
        Optional<OwnerState> report,
        int failures,
        boolean confirmed,
        boolean outdated,
        boolean unsubscribed) {
    enum Phase {
        /** No PUBLISH is in flight, and one is yet to be sent. */
        WAITING,
        /** The PUBLISH awaits its response. */
        PUBLISHING,
        /** The PUBLISH is accepted, and awaits the report of its result. */
        ACCEPTED,
        /** A withdrawal is refused, and the next report shows what the owner still holds. */
        REFUSED
    }

    static OwnerPublicationState initial(UserId user, Uri target) {
        PublishRequest none = new PublishRequest(target, user, Set.of(), false, Optional.empty());
        return new OwnerPublicationState(Phase.WAITING, none, Optional.empty(), 0, false, false, false);
    }

    /** With the {@code p-id} of the PUBLISH that is about to be sent. It is random, so the caller supplies it. */
    OwnerPublicationState withPId(String pId) {
        PublishRequest identified = new PublishRequest(
                request.target(), request.user(), request.holders(), request.takeOver(), Optional.of(pId));
        return new OwnerPublicationState(phase, identified, report, failures, confirmed, outdated, unsubscribed);
    }
}
