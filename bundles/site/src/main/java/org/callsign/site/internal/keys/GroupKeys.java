package org.callsign.site.internal.keys;

import static org.callsign.site.internal.tree.ValueTypes.URI;

import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.site.Group;
import org.callsign.site.GroupMember;
import org.callsign.site.GroupPermission;
import org.callsign.site.GroupSettings;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Durations;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.ValueTypes;

/** An entry of {@code groups}. */
final class GroupKeys {
    private static final Set<GroupPermission> ALL = Collections.unmodifiableSet(EnumSet.allOf(GroupPermission.class));

    static final MappingSchema SCHEMA = new MappingSchema();
    static final SchemaKey<Optional<Uri>> ID = SCHEMA.required("id", URI, "The MCPTT group ID.");
    private static final SchemaKey<Optional<String>> DISPLAY_NAME =
            SCHEMA.optional("display-name", ValueTypes.WORDS, "A name for people.");
    private static final SchemaKey<Group.Type> TYPE = SCHEMA.key(
            "type",
            ValueTypes.oneOf(Group.Type.class),
            "prearranged",
            "Whether members are invited (prearranged) or join (chat).");
    private static final SchemaKey<List<Located<CheckedMapping>>> MEMBERS =
            SCHEMA.list("members", MemberKeys.SCHEMA.orFirstKey(), "Each is an MCPTT ID, or an entry with keys.");
    private static final SchemaKey<List<Located<CheckedMapping>>> NON_MEMBERS = SCHEMA.list(
            "non-members", MemberKeys.NON_MEMBER, "Others who have a permission, such as to watch the roster.");
    static final SchemaKey<List<Located<Uri>>> CONSTITUENTS =
            SCHEMA.list("constituents", URI, "In place of members: the groups that a temporary group is made of.");
    private static final PermissionKeys<GroupPermission> PERMISSIONS =
            new PermissionKeys<>(SCHEMA, GroupPermission.class, "all members");
    private static final SchemaKey<Boolean> DISABLED = SCHEMA.flag("disabled", "Calls are refused.");
    private static final SchemaKey<Boolean> PRECONFIGURED =
            SCHEMA.flag("preconfigured-group-use-only", "The group is only a template; calls and alerts are refused.");
    private static final SchemaKey<Integer> MAX_PARTICIPANTS =
            SCHEMA.limit("max-participant-count", 0, "The most participants in a call.");
    private static final SchemaKey<Integer> MIN_TO_START = SCHEMA.key(
            "minimum-number-to-start",
            ValueTypes.atLeast(0),
            "1",
            "Invitees who must accept before the caller is answered.");
    private static final SchemaKey<Integer> MIN_AFFILIATED = SCHEMA.key(
            "minimum-number-of-affiliated-members",
            ValueTypes.atLeast(0),
            "0",
            "With fewer, no prearranged call starts or goes on.");
    private static final SchemaKey<Duration> TNG1 = SCHEMA.key(
            "timeout-for-acknowledgement-of-required-members",
            Durations.POSITIVE,
            "5s",
            "TNG1: the wait for required members.");
    private static final SchemaKey<String> AFTER_TNG1 = SCHEMA.key(
            "action-upon-expiration-of-timeout-for-acknowledgement-of-required-members",
            ValueTypes.oneOf(List.of("proceed", "abandon")),
            "proceed",
            "Whether to proceed without them, or abandon the call.");
    private static final SchemaKey<Duration> HANG_TIMER = SCHEMA.key(
            "hang-timer", Durations.TIMER_LIMIT, "30s", "T4: how long the floor may be idle before a call ends.");
    private static final SchemaKey<Optional<Duration>> MAX_DURATION = SCHEMA.add(
            "maximum-duration", Durations.LIMIT, Optional.empty(), "TNG3: the longest call. Default: no limit.");
    private static final SchemaKey<Boolean> RELEASE =
            SCHEMA.flag("release-when-initiator-leaves", "A prearranged call ends when its initiator leaves.");
    private static final SchemaKey<Integer> PRIORITY =
            SCHEMA.key("group-priority", ValueTypes.between(0, 255), "0", "Rank among groups, up to 255.");
    private static final SchemaKey<List<Located<String>>> ENCODINGS =
            SCHEMA.list("preferred-voice-encodings", ValueTypes.WORDS, "Codec names as in a=rtpmap, best first.");
    private static final SchemaKey<Boolean> PROTECT_MEDIA = SCHEMA.flag("protect-media", "Clients must use SRTP.");
    private static final SchemaKey<Boolean> PROTECT_FLOOR =
            SCHEMA.flag("protect-floor-control-signalling", "Not supported: true is an error.");
    private static final SchemaKey<Boolean> MULTI_TALKER =
            SCHEMA.flag("multi-talker-control", "Not supported: true is an error.");
    private static final SchemaKey<Boolean> CUT_IN =
            SCHEMA.flag("mcptt-audio-cut-in", "Every floor request displaces the talker.");
    private static final SchemaKey<List<Located<Uri>>> FORBIDDEN =
            SCHEMA.list("forbidden-deaffiliation-fas", URI, "Aliases whose holder may not de-affiliate.");
    private static final SchemaKey<List<Located<Uri>>> FORBIDDEN_IF_LAST = SCHEMA.list(
            "forbidden-deaffiliation-if-last-fas",
            URI,
            "Aliases whose last holder bound to the group may not de-affiliate.");
    private static final SchemaKey<Map<String, String>> ATTRIBUTES =
            SCHEMA.add("attributes", ValueTypes.ATTRIBUTES, Map.of(), "Free text for policies.");

    private GroupKeys() {}

    /** An ordinary group. */
    static Group read(Uri uri, CheckedMapping group, ReferenceScope scope) {
        List<CheckedMapping> layers = group.layers();
        int above = layers.get(layers.size() - 1).has(MEMBERS) ? layers.size() : 1;
        ReadContext context = scope.context();
        List<GroupMember> members = MemberKeys.members(
                group.get(MEMBERS),
                PERMISSIONS.apply(ALL, layers.subList(0, above), context),
                permissions -> PERMISSIONS.apply(permissions, layers.subList(above, layers.size()), context),
                scope);
        return group(uri, group, members, List.of(), scope);
    }

    /** A temporary group. A user in several of its constituents has the entry of the first. */
    static Group readTemporary(
            Uri uri, CheckedMapping group, List<GroupId> constituents, List<Group> known, ReferenceScope scope) {
        if (group.has(MEMBERS)) {
            group.report(MEMBERS, "a temporary group has its constituents' members, and none of its own");
        }
        Set<GroupPermission> allowed = PERMISSIONS.apply(ALL, group.layers(), scope.context());
        Map<UserId, GroupMember> members = new LinkedHashMap<>();
        for (Group constituent : known) {
            constituent.members().forEach(member -> members.putIfAbsent(member.id(), limited(member, allowed)));
        }
        return group(uri, group, List.copyOf(members.values()), constituents, scope);
    }

    private static GroupMember limited(GroupMember member, Set<GroupPermission> allowed) {
        return allowed.containsAll(member.permissions())
                ? member
                : new GroupMember(
                        member.id(),
                        member.priority(),
                        member.participantType(),
                        member.required(),
                        member.receiveOnly(),
                        member.affiliationRequired(),
                        member.permissions().stream()
                                .filter(allowed::contains)
                                .collect(Collectors.toUnmodifiableSet()));
    }

    private static Group group(
            Uri uri,
            CheckedMapping group,
            List<GroupMember> members,
            List<GroupId> constituents,
            ReferenceScope scope) {
        UnsupportedProtectionCheck.refuse(group, PROTECT_FLOOR, "Callsign cannot protect the floor control of " + uri);
        if (group.get(MULTI_TALKER)) {
            group.report(
                    MULTI_TALKER,
                    "Callsign gives the floor to one talker at a time; set this to false to serve " + uri);
        }
        GroupSettings settings = new GroupSettings(
                group.get(DISABLED),
                group.get(PRECONFIGURED),
                group.get(MAX_PARTICIPANTS),
                group.get(MIN_TO_START),
                group.get(MIN_AFFILIATED),
                group.get(TNG1),
                group.get(AFTER_TNG1).equals("proceed"),
                group.get(HANG_TIMER),
                group.get(MAX_DURATION),
                group.get(RELEASE),
                group.get(PRIORITY),
                Located.values(group.get(ENCODINGS)),
                group.get(PROTECT_MEDIA),
                group.get(CUT_IN),
                scope.aliases().resolve(group.get(FORBIDDEN)),
                scope.aliases().resolve(group.get(FORBIDDEN_IF_LAST)));
        return new Group(
                scope.groups().of(uri),
                group.get(DISPLAY_NAME),
                group.get(TYPE),
                members,
                MemberKeys.nonMembers(group.get(NON_MEMBERS), scope),
                constituents,
                settings,
                group.get(ATTRIBUTES));
    }
}
