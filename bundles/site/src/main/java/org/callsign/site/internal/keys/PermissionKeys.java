package org.callsign.site.internal.keys;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.SpellingSuggestions;
import org.callsign.site.internal.tree.ValueTypes;

/** A mapping's {@code allow} and {@code deny}. */
final class PermissionKeys<P extends Enum<P>> {
    private final Class<P> type;
    private final SchemaKey<List<Located<P>>> allow;
    private final SchemaKey<List<Located<P>>> deny;

    PermissionKeys(MappingSchema mappingSchema, Class<P> type, String whom) {
        this.type = type;
        allow = mappingSchema.list("allow", ValueTypes.oneOf(type), "Permissions to give " + whom + ".");
        deny = mappingSchema.list("deny", ValueTypes.oneOf(type), "Permissions to take from " + whom + ".");
    }

    /** The permissions after applying each layer in order. */
    Set<P> apply(Set<P> before, List<CheckedMapping> layers, ReadContext context) {
        Set<P> permissions = before;
        for (CheckedMapping layer : layers) {
            if (layer.has(allow) || layer.has(deny)) {
                permissions = apply(permissions, layer, context);
            }
        }
        return permissions;
    }

    private Set<P> apply(Set<P> before, CheckedMapping layer, ReadContext context) {
        Set<P> after = EnumSet.noneOf(type);
        after.addAll(before);
        List<P> allowed = Located.values(layer.get(allow));
        after.addAll(allowed);
        for (Located<P> denied : layer.get(deny)) {
            after.remove(denied.value());
            if (allowed.contains(denied.value())) {
                context.report(
                        denied.node(),
                        SpellingSuggestions.quote(ValueTypes.word(denied.value())) + " is both allowed and denied");
            }
        }
        return context.shared(Collections.unmodifiableSet(after));
    }
}
