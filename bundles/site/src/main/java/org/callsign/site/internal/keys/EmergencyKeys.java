package org.callsign.site.internal.keys;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.callsign.site.EmergencyRequest;
import org.callsign.site.EmergencyTarget;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Shape;
import org.callsign.site.internal.tree.Spelling;
import org.callsign.site.internal.tree.Type;
import org.callsign.site.internal.tree.Types;

/** A user's {@code emergency-targets}. */
final class EmergencyKeys {
    private static final Type<EmergencyTarget> TARGET = Type.of(Types.URI.schema(), (node, key, reading) -> {
        String word =
                node instanceof Node.Text text ? Spelling.trim(text.value()).toLowerCase(Locale.ROOT) : "";
        return switch (word) {
            case "any" -> Optional.of(EmergencyTarget.ANY);
            case "none" -> Optional.of(EmergencyTarget.NONE);
            default -> Types.URI.read(node, key, reading).map(uri -> new EmergencyTarget(false, Optional.of(uri)));
        };
    });

    static final Shape SHAPE = new Shape();
    private static final Map<EmergencyRequest, Key<EmergencyTarget>> KEYS = new EnumMap<>(EmergencyRequest.class);

    static {
        for (EmergencyRequest request : EmergencyRequest.values()) {
            String about = "The one " + (isPrivate(request) ? "user" : "group") + " allowed, or any, or none.";
            KEYS.put(request, SHAPE.key(Types.word(request), TARGET, "any", about));
        }
    }

    private EmergencyKeys() {}

    static Map<EmergencyRequest, EmergencyTarget> read(List<Fields> layers, Scope scope) {
        Map<EmergencyRequest, EmergencyTarget> targets = new EnumMap<>(EmergencyRequest.class);
        for (Fields layer : layers) {
            KEYS.forEach((request, key) -> {
                if (layer.has(key)) {
                    EmergencyTarget target = layer.get(key);
                    References<?> kind = isPrivate(request) ? scope.users() : scope.groups();
                    target.only().ifPresent(uri -> kind.resolve(new At<>(uri, layer.node(key))));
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
