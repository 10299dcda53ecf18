package org.callsign.ports.call;

import org.callsign.api.GroupId;
import org.osgi.annotation.versioning.ProviderType;

/** What the groups owned here are doing. */
@ProviderType
public interface GroupActivities {
    GroupActivity activityOf(GroupId group);
}
