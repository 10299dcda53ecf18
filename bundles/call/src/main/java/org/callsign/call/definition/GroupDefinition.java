package org.callsign.call.definition;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.CallSettings;
import org.callsign.site.Group;
import org.callsign.site.GroupMember;
import org.callsign.site.GroupPermission;
import org.callsign.site.GroupSettings;
import org.callsign.site.ServiceConfiguration;
import org.callsign.site.Site;

/** The members, settings and permissions of a group, as its calls need them. */
public final class GroupDefinition {
    private final Group document;

    GroupDefinition(Group document) {
        this.document = document;
    }

    /** The definition that the site's group document gives, whichever server owns the group. */
    public static Optional<GroupDefinition> inSite(Site site, GroupId group) {
        return site.group(group).map(GroupDefinition::new);
    }

    public GroupId id() {
        return document.id();
    }

    public GroupSettings settings() {
        return document.settings();
    }

    public boolean temporary() {
        return document.temporary();
    }

    /** The groups that a temporary group is made of; none for any other. */
    public List<GroupId> constituents() {
        return document.constituents();
    }

    /** Whether calls are refused. A temporary group's own setting does not count; its constituents' settings do. */
    public boolean disabled() {
        return !temporary() && settings().disabled();
    }

    /** The kind of call that the group is configured for. */
    public GroupCallKind kind() {
        return GroupCallKinds.of(document.type());
    }

    /** The kind of call that this INVITE begins. A temporary group's is that of the constituent which calls. */
    public GroupCallKind kindBegunBy(McpttInfo invite) {
        return temporary() ? GroupCallKinds.askedBy(invite) : GroupCallKinds.begunBy(invite, kind());
    }

    public CallSettings mediaSettings(GroupCallKind kind, ServiceConfiguration service) {
        return CallSettings.groupCall(kind.type(), document, service);
    }

    public Optional<GroupMember> member(UserId user) {
        return document.member(user);
    }

    /** Whether call set-up waits for this user's answer. */
    public boolean isRequired(UserId user) {
        return member(user).filter(GroupMember::required).isPresent();
    }

    public boolean hasRequiredMembers() {
        return document.members().stream().anyMatch(GroupMember::required);
    }

    /** Whether the user is a member with this permission. A rule that names a non-member does not admit them. */
    public boolean allowsMember(UserId user, GroupPermission permission) {
        return member(user).isPresent() && document.allows(user, permission);
    }

    /** The priority requests that both the user's profile and the group's rules allow. */
    public PriorityPermissions priorityPermissions(Site site, UserId user) {
        return PriorityPermissions.inGroup(site, user, document);
    }

    /** Whether these users reach the group's minimum, and include each member whose affiliation is required. */
    public boolean enoughAreAffiliated(Set<UserId> affiliated) {
        return affiliated.size() >= settings().minimumNumberOfAffiliatedMembers()
                && document.members().stream()
                        .filter(GroupMember::affiliationRequired)
                        .map(GroupMember::id)
                        .allMatch(affiliated::contains);
    }
}
