package org.callsign.call.leg;

import java.util.function.Consumer;

/** A participating, controlling or non-controlling function, as another sees it; also a client, at the last hop. */
public interface CallFunction {
    /** Hands over one end of a new leg, on which the invitation is answered. */
    void invite(LegInvitation invitation, CallLeg leg);

    /** Delivers a MESSAGE. It is answered exactly once. */
    void message(LegContent content, Consumer<LegResponse> reply);
}
