package org.callsign.api.policy;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user wants to start or join a call. */
@ProviderType
public interface CallAttempt extends Request {
    /** The kind of call. */
    CallType type();

    /** Who calls or joins. */
    UserId caller();

    /** The activated functional alias under which the caller calls. */
    Optional<AliasId> callerAlias();

    /** The group, in a group call. */
    Optional<GroupId> group();

    /** The functional alias, in a call to one. */
    Optional<AliasId> calledAlias();

    /** The users whom the caller names, in a private or first-to-answer call. */
    List<UserId> callees();

    /** How urgent the caller says the call is. */
    Urgency urgency();

    /** Whether the call is already in progress. */
    boolean joining();

    /** Whether this is an emergency call. */
    default boolean emergency() {
        return urgency() == Urgency.EMERGENCY;
    }
}
