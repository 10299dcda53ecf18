package org.callsign.site.internal.keys;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.site.Group;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.SpellingSuggestions;

/** Reads groups, the temporary ones after those that they are made of. */
final class GroupListReader {
    private final ReferenceScope scope;
    private final Map<Uri, Group> groups = new LinkedHashMap<>();
    private final Set<Uri> temporary = new HashSet<>();
    private final Map<GroupId, Uri> regrouped = new HashMap<>();

    private GroupListReader(ReferenceScope scope) {
        this.scope = scope;
    }

    /** The groups that exist already, and then those of the entries in their order. */
    static List<Group> read(List<Group> existing, Map<Uri, CheckedMapping> entries, ReferenceScope scope) {
        GroupListReader all = new GroupListReader(scope);
        existing.forEach(all::keep);
        entries.forEach((uri, entry) -> {
            if (entry.has(GroupKeys.CONSTITUENTS)) {
                all.temporary.add(uri);
            } else {
                all.groups.put(uri, GroupKeys.read(uri, entry, scope));
            }
        });
        List<Group> groups = new ArrayList<>(existing);
        entries.forEach((uri, entry) -> groups.add(
                all.temporary.contains(uri) ? all.temporary(uri, entry) : requireNonNull(all.groups.get(uri))));
        return groups;
    }

    private void keep(Group group) {
        groups.put(group.id().uri(), group);
        if (group.temporary()) {
            temporary.add(group.id().uri());
            group.constituents()
                    .forEach(
                            constituent -> regrouped.put(constituent, group.id().uri()));
        }
    }

    private Group temporary(Uri uri, CheckedMapping entry) {
        int problems = scope.context().problemCount();
        List<GroupId> constituents = new ArrayList<>();
        for (Located<Uri> reference : entry.get(GroupKeys.CONSTITUENTS)) {
            GroupId id = scope.groups().require(reference);
            Uri other = regrouped.putIfAbsent(id, uri);
            if (temporary.contains(id.uri())) {
                scope.context()
                        .report(
                                reference.node(),
                                SpellingSuggestions.quote(id) + " is a temporary group, so it cannot be a constituent");
            } else if (other != null) {
                scope.context()
                        .report(
                                reference.node(),
                                SpellingSuggestions.quote(id) + " is a constituent of " + other + " already");
            } else {
                constituents.add(id);
            }
        }
        if (constituents.isEmpty() && scope.context().problemCount() == problems) {
            entry.report(GroupKeys.CONSTITUENTS, "needs at least one group");
        }
        List<Group> known = constituents.stream()
                .flatMap(id -> Stream.ofNullable(groups.get(id.uri())))
                .toList();
        return GroupKeys.readTemporary(uri, entry, constituents, known, scope);
    }
}
