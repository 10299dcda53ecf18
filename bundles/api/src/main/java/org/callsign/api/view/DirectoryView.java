package org.callsign.api.view;

import java.util.Map;
import java.util.Set;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** The users, groups and functional aliases that the site names. */
@ProviderType
public interface DirectoryView {
    /** Every user. */
    Set<UserId> users();

    /** Every group. */
    Set<GroupId> groups();

    /** Every functional alias. */
    Set<AliasId> aliases();

    /** The members of a group; empty for an unknown one. */
    Set<UserId> members(GroupId group);

    /** The users on an alias's list; empty for an unknown one. */
    Set<UserId> listed(AliasId alias);

    /** The free-form attributes of a user, group or alias; empty for an unknown one. */
    Map<String, String> attributes(Identity identity);
}
