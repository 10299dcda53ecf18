package org.callsign.site.internal.keys;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.callsign.site.EmergencyRequest;
import org.callsign.site.EmergencyTarget;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.SpellingSuggestions;
import org.callsign.site.internal.tree.ValueType;
import org.callsign.site.internal.tree.ValueTypes;

/** A user's {@code emergency-targets}. */
final class EmergencyKeys {
    private static final ValueType<EmergencyTarget> TARGET =
            ValueType.of(ValueTypes.URI.schema(), (node, key, context) -> {
                String word = node instanceof SiteNode.Text text
                        ? SpellingSuggestions.trim(text.value()).toLowerCase(Locale.ROOT)
                        : "";
                return switch (word) {
                    case "any" -> Optional.of(EmergencyTarget.ANY);
                    case "none" -> Optional.of(EmergencyTarget.NONE);
                    default ->
                        ValueTypes.URI
                                .read(node, key, context)
                                .map(uri -> new EmergencyTarget(false, Optional.of(uri)));
                };
            });

    static final MappingSchema SCHEMA = new MappingSchema();
    private static final Map<EmergencyRequest, SchemaKey<EmergencyTarget>> KEYS = new EnumMap<>(EmergencyRequest.class);

    static {
        for (EmergencyRequest request : EmergencyRequest.values()) {
            String about = "The one " + (isPrivate(request) ? "user" : "group") + " allowed, or any, or none.";
            KEYS.put(request, SCHEMA.key(ValueTypes.word(request), TARGET, "any", about));
        }
    }

    private EmergencyKeys() {}

    static Map<EmergencyRequest, EmergencyTarget> read(List<CheckedMapping> layers, ReferenceScope scope) {
        Map<EmergencyRequest, EmergencyTarget> targets = new EnumMap<>(EmergencyRequest.class);
        for (CheckedMapping layer : layers) {
            KEYS.forEach((request, key) -> {
                if (layer.has(key)) {
                    EmergencyTarget target = layer.get(key);
                    ReferenceResolver<?> kind = isPrivate(request) ? scope.users() : scope.groups();
                    target.only().ifPresent(uri -> kind.resolve(new Located<>(uri, layer.node(key))));
                    targets.put(request, target);
                }
            });
        }
        return Map.copyOf(targets);
    }

    private static boolean isPrivate(EmergencyRequest request) {
        return request == EmergencyRequest.EMERGENCY_PRIVATE_CALL
                || request == EmergencyRequest.PRIVATE_EMERGENCY_ALERT;
    }
}
