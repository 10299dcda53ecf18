package org.callsign.site.internal.keys;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Shape;
import org.callsign.site.internal.tree.Spelling;
import org.callsign.site.internal.tree.Types;

/** A shape's {@code allow} and {@code deny}. */
final class PermissionKeys<P extends Enum<P>> {
    private final Class<P> type;
    private final Key<List<At<P>>> allow;
    private final Key<List<At<P>>> deny;

    PermissionKeys(Shape shape, Class<P> type, String whom) {
        this.type = type;
        allow = shape.list("allow", Types.oneOf(type), "Permissions to give " + whom + ".");
        deny = shape.list("deny", Types.oneOf(type), "Permissions to take from " + whom + ".");
    }

    /** The permissions once each layer has had its say. */
    Set<P> apply(Set<P> before, List<Fields> layers, Reading reading) {
        Set<P> permissions = before;
        for (Fields layer : layers) {
            if (layer.has(allow) || layer.has(deny)) {
                permissions = apply(permissions, layer, reading);
            }
        }
        return permissions;
    }

    private Set<P> apply(Set<P> before, Fields layer, Reading reading) {
        Set<P> after = EnumSet.noneOf(type);
        after.addAll(before);
        List<P> allowed = At.values(layer.get(allow));
        after.addAll(allowed);
        for (At<P> denied : layer.get(deny)) {
            after.remove(denied.value());
            if (allowed.contains(denied.value())) {
                reading.report(
                        denied.node(), Spelling.quote(Types.word(denied.value())) + " is both allowed and denied");
            }
        }
        return reading.shared(Collections.unmodifiableSet(after));
    }
}
