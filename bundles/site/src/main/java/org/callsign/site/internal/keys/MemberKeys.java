package org.callsign.site.internal.keys;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.site.GroupMember;
import org.callsign.site.GroupPermission;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.ValueTypes;

/** An entry of a group's {@code members} or {@code non-members}. */
final class MemberKeys {
    static final MappingSchema SCHEMA = new MappingSchema();
    private static final SchemaKey<Optional<Uri>> ID = SCHEMA.required("id", ValueTypes.URI, "The member's MCPTT ID.");
    private static final SchemaKey<Integer> PRIORITY = SCHEMA.key(
            "priority", ValueTypes.between(0, 255), "0", "The highest floor priority that the member gets, up to 255.");
    private static final SchemaKey<Optional<String>> PARTICIPANT_TYPE =
            SCHEMA.optional("participant-type", ValueTypes.WORDS, "The member's role in this group.");
    private static final SchemaKey<Boolean> REQUIRED =
            SCHEMA.flag("required", "Call set-up waits for this member's answer, if affiliated.");
    private static final SchemaKey<Boolean> RECEIVE_ONLY =
            SCHEMA.flag("recvonly", "The member may listen but never talk.");
    private static final SchemaKey<Boolean> AFFILIATION_REQUIRED = SCHEMA.flag(
            "affiliation-to-group-required", "No prearranged call starts unless this member is affiliated.");
    private static final PermissionKeys<GroupPermission> PERMISSIONS =
            new PermissionKeys<>(SCHEMA, GroupPermission.class, "this member");

    static final MappingSchema NON_MEMBER = new MappingSchema();
    private static final SchemaKey<Optional<Uri>> NON_MEMBER_ID =
            NON_MEMBER.required("id", ValueTypes.URI, "The user's MCPTT ID.");
    private static final SchemaKey<List<Located<GroupPermission>>> NON_MEMBER_ALLOW = NON_MEMBER.list(
            "allow", ValueTypes.oneOf(GroupPermission.class), "The group's permissions that the user has.");

    private MemberKeys() {}

    /**
     * @param inherited the group's permissions
     * @param overrides applies the site file's allow and deny to the permissions from a document
     */
    static List<GroupMember> members(
            List<Located<CheckedMapping>> entries,
            Set<GroupPermission> inherited,
            UnaryOperator<Set<GroupPermission>> overrides,
            ReferenceScope scope) {
        List<GroupMember> members = new ArrayList<>();
        eachUser(
                entries,
                ID,
                scope,
                (id, member) -> members.add(scope.context()
                        .shared(new GroupMember(
                                id,
                                member.get(PRIORITY),
                                member.get(PARTICIPANT_TYPE),
                                member.get(REQUIRED),
                                member.get(RECEIVE_ONLY),
                                member.get(AFFILIATION_REQUIRED),
                                overrides.apply(PERMISSIONS.apply(inherited, List.of(member), scope.context()))))));
        return members;
    }

    static Map<UserId, Set<GroupPermission>> nonMembers(List<Located<CheckedMapping>> entries, ReferenceScope scope) {
        Map<UserId, Set<GroupPermission>> users = new HashMap<>();
        eachUser(
                entries,
                NON_MEMBER_ID,
                scope,
                (id, user) -> users.put(id, Set.copyOf(Located.values(user.get(NON_MEMBER_ALLOW)))));
        return users;
    }

    private static void eachUser(
            List<Located<CheckedMapping>> entries,
            SchemaKey<Optional<Uri>> key,
            ReferenceScope scope,
            BiConsumer<UserId, CheckedMapping> reader) {
        Set<UserId> seen = new HashSet<>();
        for (CheckedMapping entry : Located.values(entries)) {
            entry.get(key).map(uri -> new Located<>(uri, entry.node(key))).ifPresent(reference -> {
                UserId id = scope.users().resolve(reference);
                if (seen.add(id)) {
                    reader.accept(id, entry);
                } else {
                    scope.users().repeated(reference);
                }
            });
        }
    }
}
