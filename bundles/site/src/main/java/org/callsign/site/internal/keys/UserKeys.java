package org.callsign.site.internal.keys;

import static org.callsign.site.internal.tree.ValueTypes.URI;
import static org.callsign.site.internal.tree.ValueTypes.WORDS;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.site.AllowedAliases;
import org.callsign.site.Compatibility;
import org.callsign.site.Credentials;
import org.callsign.site.User;
import org.callsign.site.UserPermission;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.SpellingSuggestions;
import org.callsign.site.internal.tree.ValueType;
import org.callsign.site.internal.tree.ValueTypes;

/** An entry of {@code users}. */
final class UserKeys {
    private static final Set<UserPermission> DEFAULT_PERMISSIONS =
            Collections.unmodifiableSet(EnumSet.complementOf(EnumSet.of(
                    UserPermission.FORCE_AUTO_ANSWER,
                    UserPermission.REGROUP,
                    UserPermission.REQUEST_AFFILIATED_GROUPS,
                    UserPermission.REQUEST_TO_AFFILIATE_OTHER_USERS,
                    UserPermission.RECOMMEND_TO_AFFILIATE_OTHER_USERS,
                    UserPermission.QUERY_FUNCTIONAL_ALIAS_OTHER_USER,
                    UserPermission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER)));

    private static final MappingSchema ALIAS = new MappingSchema();
    private static final SchemaKey<Optional<Uri>> ALIAS_ID =
            ALIAS.required("id", URI, "An alias that the user acts under.");
    private static final SchemaKey<List<Located<Uri>>> TO_CALL =
            ALIAS.list("list-of-allowed-fas-to-call", URI, "The only aliases that it may call. Default: any.");
    private static final SchemaKey<List<Located<Uri>>> CALLED_FROM = ALIAS.list(
            "list-of-allowed-fas-to-be-called-from", URI, "The only aliases that may call it. Default: any.");

    static final MappingSchema SCHEMA = new MappingSchema();
    static final SchemaKey<Optional<Uri>> ID = SCHEMA.required("id", URI, "The MCPTT ID.");
    private static final SchemaKey<Optional<String>> DISPLAY_NAME =
            SCHEMA.optional("display-name", WORDS, "A name for people.");
    private static final SchemaKey<Boolean> STATUS =
            SCHEMA.key("status", ValueTypes.BOOLEAN, "true", "False disables the user.");
    private static final SchemaKey<List<Located<Uri>>> IDENTITIES =
            SCHEMA.list("identities", URI, "Public user identities. Default: the ID.");
    private static final SchemaKey<Optional<String>> PASSWORD =
            SCHEMA.optional("password", WORDS, "For SIP digest, when the client registers directly.");
    private static final SchemaKey<Optional<String>> HA1_MD5 =
            SCHEMA.optional("ha1-md5", hash(32), "In place of the password: the MD5 of username:domain:password.");
    private static final SchemaKey<Optional<String>> HA1_SHA_256 =
            SCHEMA.optional("ha1-sha-256", hash(64), "The same with SHA-256.");
    private static final SchemaKey<Integer> N2 = SCHEMA.key(
            "max-affiliations", ValueTypes.atLeast(0), "64", "N2: groups at once, over all the user's clients.");
    private static final SchemaKey<Integer> N6 = SCHEMA.limit("max-simultaneous-calls", 1, "N6: group calls at once.");
    private static final SchemaKey<Optional<Integer>> AUTHORIZATIONS = SCHEMA.optional(
            "user-max-simultaneous-authorizations",
            ValueTypes.atLeast(1),
            "Clients at once. Default: the service's limit.");
    private static final SchemaKey<Integer> PRIORITY =
            SCHEMA.key("priority", ValueTypes.between(0, 255), "0", "The user's priority in calls, up to 255.");
    private static final SchemaKey<List<Located<Uri>>> IMPLICIT =
            SCHEMA.list("implicit-affiliations", URI, "Groups to affiliate to when a client publishes its settings.");
    private static final PermissionKeys<UserPermission> PERMISSIONS =
            new PermissionKeys<>(SCHEMA, UserPermission.class, "the user");
    private static final SchemaKey<List<Located<Uri>>> CALLEES =
            SCHEMA.list("private-call-list", URI, "Whom the user may call, if denied private-call-to-any-user.");
    private static final SchemaKey<List<Located<Uri>>> CALLERS = SCHEMA.list(
            "incoming-private-call-list",
            URI,
            "Who may call the user, if denied to-receive-private-call-from-any-user.");
    private static final SchemaKey<List<Located<CheckedMapping>>> ALIASES =
            SCHEMA.list("functional-alias-list", ALIAS, "Restrictions on calls from one alias to another.");
    private static final SchemaKey<CheckedMapping> TARGETS =
            SCHEMA.section("emergency-targets", EmergencyKeys.SCHEMA, "Where the user may direct emergency requests.");
    private static final SchemaKey<Optional<String>> ORGANIZATION =
            SCHEMA.optional("mission-critical-organization", WORDS, "The organisation that emergency alerts report.");
    private static final SchemaKey<Optional<String>> PARTICIPANT_TYPE =
            SCHEMA.optional("participant-type", WORDS, "The user's role, such as dispatcher.");
    private static final SchemaKey<Compatibility> COMPATIBILITY = SCHEMA.key(
            "compatibility",
            ValueTypes.oneOf(Compatibility.class),
            "standard",
            "Use mcop for a client built on the MCOP SDK.");
    private static final SchemaKey<Map<String, String>> ATTRIBUTES =
            SCHEMA.add("attributes", ValueTypes.ATTRIBUTES, Map.of(), "Free text for policies.");

    private final ReferenceScope scope;
    private final int maxAuthorizations;
    private final Map<Uri, UserId> holders = new HashMap<>();

    UserKeys(ReferenceScope scope, int maxAuthorizations) {
        this.scope = scope;
        this.maxAuthorizations = maxAuthorizations;
    }

    User read(Uri uri, CheckedMapping user) {
        UserId id = scope.users().of(uri);
        return new User(
                id,
                user.get(DISPLAY_NAME),
                user.get(STATUS),
                identities(id, user),
                credentials(user),
                user.get(N2),
                user.get(N6),
                user.get(AUTHORIZATIONS).orElse(maxAuthorizations),
                user.get(PRIORITY),
                List.copyOf(scope.groups().resolve(user.get(IMPLICIT))),
                PERMISSIONS.apply(DEFAULT_PERMISSIONS, user.layers(), scope.context()),
                scope.users().resolve(user.get(CALLEES)),
                scope.users().resolve(user.get(CALLERS)),
                aliases(user),
                EmergencyKeys.read(
                        user.layers().stream().map(layer -> layer.get(TARGETS)).toList(), scope),
                user.get(ORGANIZATION),
                user.get(PARTICIPANT_TYPE),
                user.get(COMPATIBILITY),
                user.get(ATTRIBUTES));
    }

    private List<Uri> identities(UserId id, CheckedMapping user) {
        List<Located<Uri>> given = user.get(IDENTITIES);
        List<Located<Uri>> identities = given.isEmpty() ? List.of(new Located<>(id.uri(), user.node(ID))) : given;
        for (Located<Uri> identity : identities) {
            UserId holder = holders.putIfAbsent(identity.value(), id);
            if (holder != null) {
                scope.context()
                        .report(
                                identity.node(),
                                "duplicate identity " + SpellingSuggestions.quote(identity.value()) + ", which "
                                        + holder + " has already");
            }
        }
        return List.copyOf(Located.values(identities));
    }

    private static Credentials credentials(CheckedMapping user) {
        if (user.has(PASSWORD) && (user.has(HA1_MD5) || user.has(HA1_SHA_256))) {
            user.report(PASSWORD, "give the password or its hashes, not both");
        }
        Credentials credentials = new Credentials(user.get(PASSWORD), user.get(HA1_MD5), user.get(HA1_SHA_256));
        return credentials.equals(Credentials.NONE) ? Credentials.NONE : credentials;
    }

    private Map<AliasId, AllowedAliases> aliases(CheckedMapping user) {
        Map<AliasId, AllowedAliases> restrictions = new HashMap<>();
        ReferenceResolver<AliasId> aliases = scope.aliases();
        for (CheckedMapping entry : Located.values(user.get(ALIASES))) {
            var allowed =
                    new AllowedAliases(aliases.resolve(entry.get(TO_CALL)), aliases.resolve(entry.get(CALLED_FROM)));
            entry.get(ALIAS_ID)
                    .map(uri -> new Located<>(uri, entry.node(ALIAS_ID)))
                    .ifPresent(own -> {
                        if (restrictions.put(aliases.resolve(own), allowed) != null) {
                            aliases.repeated(own);
                        }
                    });
        }
        return Map.copyOf(restrictions);
    }

    /** A hash is as good as the password, so a wrong one is not quoted. */
    private static ValueType<String> hash(int digits) {
        return ValueTypes.TEXT
                .map(text -> SpellingSuggestions.trim(text).toLowerCase(Locale.ROOT))
                .refusing(
                        Pattern.compile("[0-9a-f]{" + digits + "}")
                                .asMatchPredicate()
                                .negate(),
                        "expected " + digits + " hexadecimal digits");
    }
}
