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
import org.callsign.site.GroupPermission;
import org.callsign.site.Member;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Shape;
import org.callsign.site.internal.tree.Types;

/** An entry of a group's {@code members} or {@code non-members}. */
final class MemberKeys {
    static final Shape SHAPE = new Shape();
    private static final Key<Optional<Uri>> ID = SHAPE.required("id", Types.URI, "The member's MCPTT ID.");
    private static final Key<Integer> PRIORITY = SHAPE.key(
            "priority", Types.between(0, 255), "0", "The highest floor priority that the member gets, up to 255.");
    private static final Key<Optional<String>> PARTICIPANT_TYPE =
            SHAPE.optional("participant-type", Types.WORDS, "The member's role in this group.");
    private static final Key<Boolean> REQUIRED =
            SHAPE.flag("required", "Call set-up waits for this member's answer, if affiliated.");
    private static final Key<Boolean> RECEIVE_ONLY = SHAPE.flag("recvonly", "The member may listen but never talk.");
    private static final Key<Boolean> AFFILIATION_REQUIRED =
            SHAPE.flag("affiliation-to-group-required", "No prearranged call starts unless this member is affiliated.");
    private static final PermissionKeys<GroupPermission> PERMISSIONS =
            new PermissionKeys<>(SHAPE, GroupPermission.class, "this member");

    static final Shape NON_MEMBER = new Shape();
    private static final Key<Optional<Uri>> NON_MEMBER_ID =
            NON_MEMBER.required("id", Types.URI, "The user's MCPTT ID.");
    private static final Key<List<At<GroupPermission>>> NON_MEMBER_ALLOW =
            NON_MEMBER.list("allow", Types.oneOf(GroupPermission.class), "The group's permissions that the user has.");

    private MemberKeys() {}

    /**
     * @param inherited the group's permissions
     * @param overruled what the site file then does to the permissions that a document gave
     */
    static List<Member> members(
            List<At<Fields>> entries,
            Set<GroupPermission> inherited,
            UnaryOperator<Set<GroupPermission>> overruled,
            Scope scope) {
        List<Member> members = new ArrayList<>();
        eachUser(
                entries,
                ID,
                scope,
                (id, member) -> members.add(scope.reading()
                        .shared(new Member(
                                id,
                                member.get(PRIORITY),
                                member.get(PARTICIPANT_TYPE),
                                member.get(REQUIRED),
                                member.get(RECEIVE_ONLY),
                                member.get(AFFILIATION_REQUIRED),
                                overruled.apply(PERMISSIONS.apply(inherited, List.of(member), scope.reading()))))));
        return members;
    }

    static Map<UserId, Set<GroupPermission>> nonMembers(List<At<Fields>> entries, Scope scope) {
        Map<UserId, Set<GroupPermission>> users = new HashMap<>();
        eachUser(
                entries,
                NON_MEMBER_ID,
                scope,
                (id, user) -> users.put(id, Set.copyOf(At.values(user.get(NON_MEMBER_ALLOW)))));
        return users;
    }

    private static void eachUser(
            List<At<Fields>> entries, Key<Optional<Uri>> key, Scope scope, BiConsumer<UserId, Fields> reader) {
        Set<UserId> seen = new HashSet<>();
        for (Fields entry : At.values(entries)) {
            entry.get(key).map(uri -> new At<>(uri, entry.node(key))).ifPresent(reference -> {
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
