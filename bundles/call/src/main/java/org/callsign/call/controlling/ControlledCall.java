package org.callsign.call.controlling;

import java.util.Collection;
import org.callsign.api.UserId;
import org.callsign.call.leg.Content;

/** A call of any kind at its controlling or non-controlling function. */
public interface ControlledCall {
    CallLog log();

    /** Who is connected, in the order they joined. */
    Collection<UserId> connected();

    /** A party no longer acts under its alias. */
    default void aliasDropped(Party party) {}

    /** Ends the call for everyone. */
    void release(Content farewell);
}
