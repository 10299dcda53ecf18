package org.callsign.call.controlling;

import java.util.Collection;
import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.call.leg.LegContent;
import org.callsign.ports.media.Talker;

/** A call of any kind at its controlling or non-controlling function. */
public interface ControlledCall {
    CallLog log();

    /** Who is connected, in the order they joined. */
    Collection<UserId> connected();

    Optional<Talker> talker();

    /** A party no longer acts under its alias. */
    default void aliasDropped(CallParty party) {}

    /** The operator has ended the emergency private call state of some pair of users. */
    default void privateEmergencyCancelled() {}

    /** Ends the call for everyone. */
    void release(LegContent releaseContent);
}
