package org.callsign.api.policy;

import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user subscribes to a group's dynamic data: who is affiliated, and its calls and emergencies. */
@ProviderType
public interface DynamicData extends Request {
    /** The group to watch. */
    GroupId group();

    /** Who subscribes. */
    UserId requester();

    /** Whether the requester is a member of the group. */
    boolean member();
}
