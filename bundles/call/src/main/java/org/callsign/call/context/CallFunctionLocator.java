package org.callsign.call.context;

import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.leg.CallFunction;
import org.callsign.ports.registration.RegistrationBinding;

/** Finds the next function, here or at a peer. A request reaches that function in a later step of the loop. */
public interface CallFunctionLocator {
    /** The caller's own server controls a private or first-to-answer call. */
    CallFunction privateControlling();

    /** A group's controlling or non-controlling function. */
    CallFunction controlling(GroupId group);

    /** The participating function that serves a user. */
    CallFunction terminating(UserId user);

    /** A client that is logged on here. */
    CallFunction client(RegistrationBinding binding);
}
