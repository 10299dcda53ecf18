package org.callsign.call.participating;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallTable;

/** The group calls that the users served here are in. */
public final class GroupCallParticipation {
    final CallContext context;
    final CallTable<StoredBridge> bridges;

    private final SessionIdentityMappings mappings;
    private final Map<UserId, List<GroupId>> groupsByUser = new HashMap<>();
    private final Map<GroupId, Integer> clientsByGroup = new HashMap<>();

    /** Reads the store, so it is called off the loop. */
    public GroupCallParticipation(CallContext context) {
        this.context = context;
        bridges = context.callStore().table("call-bridges", StoredBridge.class, StoredBridge::clientLeg);
        mappings = new SessionIdentityMappings(context);
    }

    /** Brings back the stored bridges and identities. */
    public void restore(CallRestoration restoration) {
        restoration.each(bridges.take(), row -> new RestoredBridge(this, row).join(restoration));
        mappings.restore(restoration, clientsByGroup::containsKey);
    }

    public SessionIdentityMappings mappings() {
        return mappings;
    }

    /** A group is there once for each of the user's clients in its call. */
    public List<GroupId> groupsOf(UserId user) {
        return List.copyOf(groupsByUser.getOrDefault(user, List.of()));
    }

    /** How many other groups' calls a user is in, for N6. */
    long callsBesides(UserId user, GroupId group) {
        return groupsOf(user).stream()
                .filter(other -> !other.equals(group))
                .distinct()
                .count();
    }

    void entered(UserId user, GroupId group) {
        groupsByUser.computeIfAbsent(user, none -> new ArrayList<>(2)).add(group);
        clientsByGroup.merge(group, 1, Integer::sum);
    }

    void left(UserId user, GroupId group) {
        groupsByUser.computeIfPresent(user, (same, groups) -> groups.remove(group) && groups.isEmpty() ? null : groups);
        if (clientsByGroup.computeIfPresent(group, (same, count) -> count == 1 ? null : count - 1) == null) {
            mappings.dropRows(group);
        }
    }
}
