package org.callsign.site;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;

/** A group document (TS 24.481 7.2). The members of a temporary group are those of its constituents known here. */
public final class Group {
    /** Whether the server invites the affiliated members, or they join by themselves. */
    public enum Type {
        PREARRANGED,
        CHAT
    }

    private final GroupId id;
    private final Optional<String> displayName;
    private final Type type;
    private final CompactOrderedMap<UserId, GroupMember> members;
    private final Map<UserId, Set<GroupPermission>> nonMembers;
    private final List<GroupId> constituents;
    private final GroupSettings settings;
    private final Map<String, String> attributes;

    /** @param nonMembers the permissions of users whom a rule names although they are not members */
    public Group(
            GroupId id,
            Optional<String> displayName,
            Type type,
            List<GroupMember> members,
            Map<UserId, Set<GroupPermission>> nonMembers,
            List<GroupId> constituents,
            GroupSettings settings,
            Map<String, String> attributes) {
        this.id = id;
        this.displayName = displayName;
        this.type = type;
        this.members = new CompactOrderedMap<>(members, GroupMember::id);
        this.nonMembers = Map.copyOf(nonMembers);
        this.constituents = List.copyOf(constituents);
        this.settings = settings;
        this.attributes = Map.copyOf(attributes);
    }

    public GroupId id() {
        return id;
    }

    public Optional<String> displayName() {
        return displayName;
    }

    public Type type() {
        return type;
    }

    /** The members, in the order written. */
    public List<GroupMember> members() {
        return members.values();
    }

    public Optional<GroupMember> member(UserId user) {
        return members.get(user);
    }

    /** Whether the group's rules give this user a permission. Only members may start or join a call. */
    public boolean allows(UserId user, GroupPermission permission) {
        return member(user)
                .map(GroupMember::permissions)
                .orElseGet(() -> nonMembers.getOrDefault(user, Set.of()))
                .contains(permission);
    }

    public boolean temporary() {
        return !constituents.isEmpty();
    }

    /** The groups that a temporary group is made of; none for any other. */
    public List<GroupId> constituents() {
        return constituents;
    }

    public GroupSettings settings() {
        return settings;
    }

    public Map<String, String> attributes() {
        return attributes;
    }

    @Override
    public String toString() {
        return id.toString();
    }
}
