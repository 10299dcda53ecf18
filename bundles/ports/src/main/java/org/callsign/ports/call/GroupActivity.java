package org.callsign.ports.call;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.codec.Presence;

/**
 * What a group is doing, for its dynamic data (TS 24.379 9.2.2.3.10).
 *
 * @param status emergency or imminent peril, and who last changed that
 * @param broadcastAlias the group that a broadcast call in progress is addressed to
 */
public record GroupActivity(
        boolean callOngoing, Optional<Presence.GroupStatus> status, Optional<GroupId> broadcastAlias) {
    public static final GroupActivity IDLE = new GroupActivity(false, Optional.empty(), Optional.empty());
}
