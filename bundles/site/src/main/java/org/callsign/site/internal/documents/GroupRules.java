package org.callsign.site.internal.documents;

import static org.callsign.site.internal.documents.ElementKeyMapping.COMMON_POLICY;
import static org.callsign.site.internal.documents.GroupDocument.INFO;
import static org.callsign.site.internal.documents.GroupDocument.LIST_SERVICE;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.site.GroupPermission;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.ValueTypes;

/** A group's rule set (RFC 4745), evaluated into what all members may do, and what named users may. */
final class GroupRules {
    private final ReadContext context;
    private final EnumSet<GroupPermission> members = EnumSet.noneOf(GroupPermission.class);
    private final Map<Uri, Located<Set<GroupPermission>>> named = new LinkedHashMap<>();

    GroupRules(XmlElement group, Set<Uri> listed, ReadContext context) {
        this.context = context;
        group.all(COMMON_POLICY, "ruleset/rule").forEach(rule -> apply(rule, listed));
        // TS 24.379 6.3.3.1.13 looks for these two outside any rule.
        Set<GroupPermission> direct = granted(group);
        direct.retainAll(Set.of(GroupPermission.MCPTT_EMERGENCY_CALL, GroupPermission.IMMINENT_PERIL_CALL));
        members.addAll(direct);
    }

    /** What no rule gives to all members. */
    Set<GroupPermission> withheld() {
        return EnumSet.complementOf(members);
    }

    /** The users that rules name, each with the permissions granted and the place in the document. */
    Map<Uri, Located<Set<GroupPermission>>> named() {
        return named;
    }

    private void apply(XmlElement rule, Set<Uri> listed) {
        boolean membersOnly = false;
        Map<Uri, SiteNode> users = null;
        for (XmlElement conditions : rule.all(COMMON_POLICY, "conditions")) {
            for (XmlElement condition : conditions.children()) {
                if (condition.is(LIST_SERVICE, "is-list-member")) {
                    membersOnly = true;
                } else if (condition.is(COMMON_POLICY, "identity")) {
                    Map<Uri, SiteNode> these = identities(condition);
                    if (users != null) {
                        these.keySet().retainAll(users.keySet());
                    }
                    users = these;
                } else {
                    // A condition that is not understood does not hold.
                    return;
                }
            }
        }
        Set<GroupPermission> granted = EnumSet.noneOf(GroupPermission.class);
        rule.all(COMMON_POLICY, "actions").forEach(actions -> granted.addAll(granted(actions)));
        if (users == null) {
            members.addAll(granted);
            return;
        }
        if (membersOnly) {
            users.keySet().retainAll(listed);
        }
        users.forEach((user, node) -> named.computeIfAbsent(
                        user, first -> new Located<>(EnumSet.noneOf(GroupPermission.class), node))
                .value()
                .addAll(granted));
    }

    private Map<Uri, SiteNode> identities(XmlElement identity) {
        Map<Uri, SiteNode> users = new LinkedHashMap<>();
        for (XmlElement one : identity.all(COMMON_POLICY, "one")) {
            SiteNode id = one.attribute("id").orElse(one.at(""));
            ValueTypes.URI.read(id, "id", context).ifPresent(user -> users.put(user, id));
        }
        return users;
    }

    private Set<GroupPermission> granted(XmlElement actions) {
        Set<GroupPermission> granted = EnumSet.noneOf(GroupPermission.class);
        for (GroupPermission permission : GroupPermission.values()) {
            if (action(actions, permission)
                    .filter(action -> action.isTrue(context))
                    .isPresent()) {
                granted.add(permission);
            }
        }
        return granted;
    }

    private static Optional<XmlElement> action(XmlElement actions, GroupPermission permission) {
        return switch (permission) {
            case INITIATE_CONFERENCE -> actions.first(LIST_SERVICE, "allow-initiate-conference");
            case JOIN_HANDLING -> actions.first(LIST_SERVICE, "join-handling");
            case MCPTT_EMERGENCY_CALL -> actions.first(INFO, "allow-MCPTT-emergency-call");
            case IMMINENT_PERIL_CALL -> actions.first(INFO, "allow-imminent-peril-call");
            case MCPTT_EMERGENCY_ALERT -> actions.first(INFO, "allow-MCPTT-emergency-alert");
            case CONFERENCE_STATE, GETTING_AFFILIATION_LIST, GETTING_MEMBER_LIST ->
                actions.first(INFO, "on-network-allow-" + ValueTypes.word(permission));
        };
    }
}
