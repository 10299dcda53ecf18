package org.callsign.events.publication;

import java.time.Duration;
import org.callsign.events.publication.OwnerPublicationEvent.Timeout;

/** An output of the {@link OwnerPublicationMachine}. Actions are carried out in order. */
sealed interface OwnerPublicationAction {
    /** Stores the user's state, and notifies its subscribers if they can see a change. */
    record Save(ServedUserState served) implements OwnerPublicationAction {}

    record StartTimer(Timeout timeout, Duration delay) implements OwnerPublicationAction {}

    /** Has the serving side withdraw the holders in this report that the user does not want. */
    record WithdrawUnwanted(OwnerState report) implements OwnerPublicationAction {}

    /** The actions that need no arguments. */
    enum Simple implements OwnerPublicationAction {
        /** Gives the state's request a new {@code p-id}, and sends it. */
        PUBLISH,
        /** Asks the owner to report what it holds. */
        REQUEST_REPORT,
        STOP_TIMER,
        /** Drops the publication: nothing is left to tell the owner. */
        FINISH
    }
}
