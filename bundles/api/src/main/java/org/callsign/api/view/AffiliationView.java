package org.callsign.api.view;

import java.util.Set;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** Who is affiliated to what. */
@ProviderType
public interface AffiliationView {
    /** The groups to which any client of a user is affiliated, for a user whom this server serves. */
    Set<GroupId> groups(UserId user);

    /** The users affiliated to a group that this server owns. */
    Set<UserId> users(GroupId group);
}
