package org.callsign.admin.state;

import static org.callsign.admin.state.FeatureServices.listed;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.http.ApiException;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.ports.call.CallControl;
import org.callsign.site.Group;
import org.callsign.site.GroupMember;

/** The groups, their members and their emergencies. */
public record GroupsResource(FeatureServices features) {
    /**
     * @param members how many there are
     * @param affiliated how many users are affiliated, if the group is owned here
     */
    public record GroupJson(
            GroupId id,
            Optional<String> displayName,
            Group.Type type,
            Optional<String> peer,
            Map<String, String> attributes,
            List<GroupId> constituents,
            int members,
            int affiliated,
            Urgency urgency) {}

    /** @param clients those that are affiliated */
    public record MemberJson(UserId id, int priority, List<ClientId> clients) {}

    /** A group in the emergency or the imminent peril state. */
    public record EmergencyJson(GroupId group, Urgency urgency) {}

    public Page<GroupJson> list(ListQuery listQuery) {
        LoopCalls loopCalls = features.loopCalls();
        Map<GroupId, Urgency> urgent = urgent();
        return listQuery
                .page(listQuery.matching(
                        features.site().groups(),
                        group -> SearchableText.of(group.id(), group.displayName(), group.attributes())))
                .map(groups -> loopCalls.map(groups, group -> show(group, urgent)));
    }

    public GroupJson get(GroupId id) {
        Group group = find(id);
        Map<GroupId, Urgency> urgent = urgent();
        return features.loopCalls().call(() -> show(group, urgent));
    }

    public Page<MemberJson> members(GroupId id, ListQuery listQuery, Optional<Boolean> affiliated) {
        LoopCalls loopCalls = features.loopCalls();
        List<GroupMember> found = listQuery.matching(find(id).members(), member -> List.of(member.id()));
        return listQuery
                .page(affiliated
                        .map(wanted -> loopCalls.filter(
                                found, member -> clients(id, member).isEmpty() != wanted))
                        .orElse(found))
                .map(members -> loopCalls.map(
                        members, member -> new MemberJson(member.id(), member.priority(), clients(id, member))));
    }

    /** Emergencies come before imminent perils. */
    public Page<EmergencyJson> emergencies(ListQuery listQuery) {
        List<EmergencyJson> all = urgent().entrySet().stream()
                .map(entry -> new EmergencyJson(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparing(EmergencyJson::urgency)
                        .reversed()
                        .thenComparing(emergency -> emergency.group().toString()))
                .toList();
        return listQuery.page(listQuery.matching(all, emergency -> List.of(emergency.group())));
    }

    Map<GroupId, Urgency> urgent() {
        CallControl control = features.callControl;
        return features.loopCalls().call(() -> control == null ? Map.of() : Map.copyOf(control.emergencies()));
    }

    int affiliated(Group group) {
        return listed(features.owned, owned -> owned.users(group.id())).size();
    }

    private Group find(GroupId id) {
        return features.site().group(id).orElseThrow(() -> ApiException.notFound("there is no group " + id));
    }

    private List<ClientId> clients(GroupId group, GroupMember member) {
        return listed(features.owned, owned -> owned.clients(group, member.id()));
    }

    private GroupJson show(Group group, Map<GroupId, Urgency> urgent) {
        return new GroupJson(
                group.id(),
                group.displayName(),
                group.type(),
                SearchableText.peer(features.site(), group.id()),
                group.attributes(),
                group.constituents(),
                group.members().size(),
                affiliated(group),
                urgent.getOrDefault(group.id(), Urgency.NORMAL));
    }
}
