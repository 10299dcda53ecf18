package org.callsign.site.internal.keys;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.Alias;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.ValueTypes;

/** An entry of {@code aliases}. */
final class AliasKeys {
    static final MappingSchema SCHEMA = new MappingSchema();
    static final SchemaKey<Optional<Uri>> ID = SCHEMA.required("id", ValueTypes.URI, "The functional alias.");
    private static final SchemaKey<List<Located<Uri>>> USERS =
            SCHEMA.list("users", ValueTypes.URI, "Who may activate it.");
    private static final SchemaKey<Integer> MAX_HOLDERS =
            SCHEMA.limit("max-holders", 1, "How many may hold it at once.");
    private static final SchemaKey<Boolean> TAKE_OVER = SCHEMA.flag("take-over", "It may be taken from a holder.");
    private static final SchemaKey<Integer> PRIORITY =
            SCHEMA.key("functional-alias-priority", ValueTypes.atLeast(0), "0", "Rank among aliases.");
    private static final SchemaKey<Map<String, String>> ATTRIBUTES =
            SCHEMA.add("attributes", ValueTypes.ATTRIBUTES, Map.of(), "Free text for policies.");

    private AliasKeys() {}

    static Alias read(Uri uri, CheckedMapping alias, ReferenceScope scope) {
        return new Alias(
                scope.aliases().of(uri),
                scope.users().resolve(alias.get(USERS)),
                alias.get(MAX_HOLDERS),
                alias.get(TAKE_OVER),
                alias.get(PRIORITY),
                alias.get(ATTRIBUTES));
    }
}
