package org.callsign.conference;

import java.util.Optional;
import org.callsign.api.GroupId;

/** Whoever follows a {@link ConferenceState}: a subscription, a fetch, or another function on this server. */
interface RosterObserver {
    /** Its group, if it is another function of a temporary group's call. */
    Optional<GroupId> function();

    /** There is a roster to read. */
    void changed();

    /** The call is over, or the call function has stopped. */
    default void closed() {}
}
