package org.callsign.api.policy;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A participant's floor priority is about to be set. */
@ProviderType
public interface FloorPriority extends Request {
    /** The kind of call. */
    CallType type();

    /** The group, in a group call. */
    Optional<GroupId> group();

    /** The participant. */
    UserId user();

    /** The functional alias under which the user takes part. */
    Optional<AliasId> alias();

    /** How urgent the call is. */
    Urgency urgency();

    /** The priority that the site gives the user in this call. */
    int configured();
}
