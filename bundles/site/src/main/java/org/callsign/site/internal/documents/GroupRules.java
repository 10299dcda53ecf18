package org.callsign.site.internal.documents;

import static org.callsign.site.internal.documents.GroupDocument.INFO;
import static org.callsign.site.internal.documents.GroupDocument.LIST_SERVICE;
import static org.callsign.site.internal.documents.Translation.COMMON_POLICY;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.site.GroupPermission;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Types;

/** A group's rule set (RFC 4745), worked out: what all members may do, and what named users may. */
final class GroupRules {
    private final Reading reading;
    private final EnumSet<GroupPermission> members = EnumSet.noneOf(GroupPermission.class);
    private final Map<Uri, At<Set<GroupPermission>>> named = new LinkedHashMap<>();

    GroupRules(Element group, Set<Uri> listed, Reading reading) {
        this.reading = reading;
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

    /** The users that rules name, each with what they give and where. */
    Map<Uri, At<Set<GroupPermission>>> named() {
        return named;
    }

    private void apply(Element rule, Set<Uri> listed) {
        boolean membersOnly = false;
        Map<Uri, Node> users = null;
        for (Element conditions : rule.all(COMMON_POLICY, "conditions")) {
            for (Element condition : conditions.children()) {
                if (condition.is(LIST_SERVICE, "is-list-member")) {
                    membersOnly = true;
                } else if (condition.is(COMMON_POLICY, "identity")) {
                    Map<Uri, Node> these = identities(condition);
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
                        user, first -> new At<>(EnumSet.noneOf(GroupPermission.class), node))
                .value()
                .addAll(granted));
    }

    private Map<Uri, Node> identities(Element identity) {
        Map<Uri, Node> users = new LinkedHashMap<>();
        for (Element one : identity.all(COMMON_POLICY, "one")) {
            Node id = one.attribute("id").orElse(one.at(""));
            Types.URI.read(id, "id", reading).ifPresent(user -> users.put(user, id));
        }
        return users;
    }

    private Set<GroupPermission> granted(Element actions) {
        Set<GroupPermission> granted = EnumSet.noneOf(GroupPermission.class);
        for (GroupPermission permission : GroupPermission.values()) {
            if (action(actions, permission)
                    .filter(action -> action.isTrue(reading))
                    .isPresent()) {
                granted.add(permission);
            }
        }
        return granted;
    }

    private static Optional<Element> action(Element actions, GroupPermission permission) {
        return switch (permission) {
            case INITIATE_CONFERENCE -> actions.first(LIST_SERVICE, "allow-initiate-conference");
            case JOIN_HANDLING -> actions.first(LIST_SERVICE, "join-handling");
            case MCPTT_EMERGENCY_CALL -> actions.first(INFO, "allow-MCPTT-emergency-call");
            case IMMINENT_PERIL_CALL -> actions.first(INFO, "allow-imminent-peril-call");
            case MCPTT_EMERGENCY_ALERT -> actions.first(INFO, "allow-MCPTT-emergency-alert");
            case CONFERENCE_STATE, GETTING_AFFILIATION_LIST, GETTING_MEMBER_LIST ->
                actions.first(INFO, "on-network-allow-" + Types.word(permission));
        };
    }
}
