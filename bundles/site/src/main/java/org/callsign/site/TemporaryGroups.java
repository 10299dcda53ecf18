package org.callsign.site;

import java.io.IOException;
import java.util.List;
import org.callsign.api.GroupId;
import org.osgi.annotation.versioning.ProviderType;

/** Regroups at run time, in a way that survives a restart. These methods use the disk: never call them on the loop. */
@ProviderType
public interface TemporaryGroups {
    /**
     * Stores a temporary group and puts it in force.
     *
     * @throws InvalidSiteException if the site would be wrong with it; nothing has changed then
     */
    void create(GroupId id, List<GroupId> constituents) throws IOException;

    /** Removes a group that {@link #create} made. False if there is none: the operator's files are never edited. */
    boolean remove(GroupId id) throws IOException;
}
