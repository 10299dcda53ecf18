package org.callsign.api.policy;

import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A participant subscribes to the roster of a group call. */
@ProviderType
public interface RosterSubscription extends Request {
    /** The group whose call it is. */
    GroupId group();

    /** Who subscribes. */
    UserId requester();
}
