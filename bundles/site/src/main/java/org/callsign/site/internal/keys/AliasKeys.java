package org.callsign.site.internal.keys;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.site.Alias;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Shape;
import org.callsign.site.internal.tree.Types;

/** An entry of {@code aliases}. */
final class AliasKeys {
    static final Shape SHAPE = new Shape();
    static final Key<Optional<Uri>> ID = SHAPE.required("id", Types.URI, "The functional alias.");
    private static final Key<List<At<Uri>>> USERS = SHAPE.list("users", Types.URI, "Who may activate it.");
    private static final Key<Integer> MAX_HOLDERS = SHAPE.limit("max-holders", 1, "How many may hold it at once.");
    private static final Key<Boolean> TAKE_OVER = SHAPE.flag("take-over", "It may be taken from a holder.");
    private static final Key<Integer> PRIORITY =
            SHAPE.key("functional-alias-priority", Types.atLeast(0), "0", "Rank among aliases.");
    private static final Key<Map<String, String>> ATTRIBUTES =
            SHAPE.add("attributes", Types.ATTRIBUTES, Map.of(), "Free text for policies.");

    private AliasKeys() {}

    static Alias read(Uri uri, Fields alias, Scope scope) {
        return new Alias(
                scope.aliases().of(uri),
                scope.users().resolve(alias.get(USERS)),
                alias.get(MAX_HOLDERS),
                alias.get(TAKE_OVER),
                alias.get(PRIORITY),
                alias.get(ATTRIBUTES));
    }
}
