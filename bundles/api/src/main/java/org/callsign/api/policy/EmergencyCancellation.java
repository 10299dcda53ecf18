package org.callsign.api.policy;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user wants to end a group's emergency state. */
@ProviderType
public interface EmergencyCancellation extends Request {
    /** The group in the emergency state. */
    GroupId group();

    /** Who wants to end it. */
    UserId requester();

    /** Who declared the emergency, if that is known. */
    Optional<UserId> initiator();
}
