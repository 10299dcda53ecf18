package org.callsign.call.group;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.controlling.StoredConnection;
import org.callsign.call.controlling.StoredParty;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallStore;
import org.callsign.call.persistence.CallTable;
import org.callsign.call.persistence.UnrestorableCallException;
import org.callsign.ports.media.MediaLeg;

/** The tables of group calls and their parties, and the restoring of calls from them. */
final class GroupCallStore {
    final CallTable<StoredGroupCall> calls;
    final CallTable<StoredParty> parties;
    private final GroupCalls groupCalls;

    /** Reads the store, so it is called off the loop. */
    GroupCallStore(GroupCalls groupCalls, CallStore callStore) {
        this.groupCalls = groupCalls;
        calls = callStore.table(
                "group-calls", StoredGroupCall.class, row -> row.log().id());
        parties = callStore.table(
                "group-call-parties", StoredParty.class, row -> row.connection().leg());
    }

    void restore(CallRestoration restoration) {
        Map<String, List<StoredParty>> byCall =
                parties.take().stream().collect(Collectors.groupingBy(StoredParty::call));
        restoration.each(
                calls.take(), row -> restore(row, byCall.getOrDefault(row.log().id(), List.of()), restoration));
    }

    private void restore(StoredGroupCall row, List<StoredParty> members, CallRestoration restoration)
            throws UnrestorableCallException {
        GroupId group = row.log().group().orElseThrow();
        GroupDefinition definition = groupCalls
                .owned
                .definition(group)
                .filter(now -> now.temporary() == row.temporary() && !now.disabled())
                .orElseThrow(
                        () -> new UnrestorableCallException(group + " is no longer a group that can be called here"));
        GroupCall call = GroupCall.restored(groupCalls, definition, row);
        restoration.then(() -> resume(call));
        restoration.each(
                row.upstream().stream().toList(), branch -> call.temporaryGroupLeg.restore(branch, restoration));
        restoration.each(row.constituents(), branch -> call.constituents.restore(branch, restoration));
        Map<UserId, Integer> order = new HashMap<>();
        row.log().everyone().forEach(user -> order.put(user, order.size()));
        Comparator<StoredParty> joinOrder =
                Comparator.comparing(member -> order.getOrDefault(member.user(), order.size()));
        restoration.each(
                members.stream().sorted(joinOrder).toList(), member -> call.membership.restore(member, restoration));
    }

    static CallConnection reopen(GroupCall call, StoredConnection stored, CallRestoration restoration)
            throws UnrestorableCallException {
        MediaLeg media = UnrestorableCallException.reopened(call.media.reopen(stored.media()));
        return CallConnection.restored(call.context.loop(), stored, media, restoration);
    }

    /** The site and the affiliations may have changed meanwhile, and not every leg need have come back. */
    private void resume(GroupCall call) {
        if (call.over()) {
            return;
        }
        if (call.temporary) {
            call.siteChanged(groupCalls.context.site());
            call.constituents.review();
            return;
        }
        if (groupCalls.context.optionalServices().ownedAffiliations().isPresent()) {
            call.participants
                    .users()
                    .forEach(user ->
                            call.membership.removeDeaffiliated(user, groupCalls.owned.clients(call.group, user)));
        }
        call.review(false);
        call.temporaryGroupLeg.mergeIfRegrouped();
    }
}
