package org.callsign.ports.call;

import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that follows group calls. Called on the loop, after the change; it must not change a call. */
@ConsumerType
public interface GroupSessionListener {
    /** A user is connected who was not, or now shows another alias. */
    default void joined(GroupSession session, GroupSession.Attendee attendee) {}

    /** A user's last client has left a call that goes on. */
    default void left(GroupSession session, UserId user) {}

    /** The session has gained a constituent or, if it is one, its controlling function. */
    default void merged(GroupSession session, SessionLink other) {}

    /** The session has lost a constituent, or its controlling function, and goes on. */
    default void split(GroupSession session, SessionLink other) {}

    /** The call is over, and can no longer be looked up. */
    default void ended(GroupSession session) {}
}
