package org.callsign.site.internal.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.callsign.site.Problem;
import org.callsign.site.Site;
import org.jspecify.annotations.Nullable;

/** The keys that a mapping may have. Each is declared once, while the class that holds the shape is initialised. */
public final class Shape implements Type<Fields> {
    private final Map<String, Key<?>> keys = new LinkedHashMap<>();
    private final Map<String, List<Key<?>>> headings = new LinkedHashMap<>();
    private final List<Key<?>> required = new ArrayList<>();

    /** A key with a default, written as the file would have it. */
    public <T> Key<T> key(String name, Type<T> type, String absent, String description) {
        Reading reading = new Reading();
        Optional<T> value = type.read(new Node.Text(new Node.Source("defaults", false), 0, absent), name, reading);
        reading.finish();
        return add(name, type, value.orElseThrow(), description + " Default: " + absent + ".");
    }

    /** A key whose default the description explains. */
    public <T> Key<T> add(String name, Type<T> type, T absent, String description) {
        return declare(name, type, reading -> absent, description);
    }

    private <T> Key<T> declare(String name, Type<T> type, Function<Reading, T> absent, String description) {
        Map<String, Object> schema = new HashMap<>(type.schema());
        schema.put("description", description);
        Key<T> key = new Key<>(name, keys.size(), type, absent, schema);
        keys.put(name, key);
        return key;
    }

    public <T> Key<Optional<T>> optional(String name, Type<T> type, String description) {
        return add(name, type.map(Optional::of), Optional.empty(), description);
    }

    /** A key whose value is empty only if a problem has been reported. */
    public <T> Key<Optional<T>> required(String name, Type<T> type, String description) {
        Key<Optional<T>> key = optional(name, type, description + " Required.");
        required.add(key);
        return key;
    }

    public Key<Boolean> flag(String name, String description) {
        return key(name, Types.BOOLEAN, "false", description);
    }

    public Key<Integer> limit(String name, int min, String description) {
        return add(name, Types.atLeast(min), Site.UNLIMITED, description + " Default: no limit.");
    }

    public <T> Key<List<At<T>>> list(String name, Type<T> item, String description) {
        return add(name, Types.listOf(item), List.of(), description);
    }

    /** A mapping that may be left out. Its shape must have all its keys by now. */
    public Key<Fields> section(String name, Shape shape, String description) {
        Node nowhere = new Node.Nothing(new Node.Source("site.yaml", false), 0);
        return declare(name, shape, reading -> new Fields(nowhere, new Node[0], reading), description);
    }

    /** Lets some keys be written under a heading too, as the standard nests them. */
    public void heading(String name, Key<?>... under) {
        headings.put(name, List.of(under));
    }

    /** This shape, or the value of its first key alone. */
    public Type<Fields> orFirstKey() {
        Key<?> first = keys.values().iterator().next();
        return Type.of(Map.of("anyOf", List.of(first.type().schema(), schema())), (node, key, reading) -> {
            if (node instanceof Node.Mapping) {
                return read(node, key, reading);
            }
            return first.type().read(node, key, reading).map(valid -> new Fields(node, new Node[] {node}, reading));
        });
    }

    @Override
    public Optional<Fields> read(Node node, String key, Reading reading) {
        @Nullable Node[] values = new Node[keys.size()];
        int problems = reading.problemCount();
        if (!fill(values, node, key, keys.values(), reading)) {
            return Optional.empty();
        }
        for (Key<?> needed : required) {
            if (values[needed.index()] == null && !(reading.problemCount() > problems && misspelt(needed, node))) {
                reading.report(node, "missing key " + Spelling.quote(needed.name()));
            }
        }
        return Optional.of(new Fields(node, values, reading));
    }

    /** One slip deserves one message. */
    private static boolean misspelt(Key<?> key, Node node) {
        return node instanceof Node.Mapping mapping
                && mapping.entries().stream()
                        .anyMatch(entry -> !Spelling.suggest(entry.key(), List.of(key.name()))
                                .isEmpty());
    }

    private boolean fill(@Nullable Node[] values, Node node, String name, Collection<Key<?>> allowed, Reading reading) {
        if (!(node instanceof Node.Mapping mapping)) {
            if (node instanceof Node.Text || node instanceof Node.Items) {
                // The text is not quoted: it may be "password:secret", short of a space.
                reading.report(node, name + ": expected keys with values, each written as \"key: value\"");
            }
            return node instanceof Node.Nothing;
        }
        for (Node.Entry entry : mapping.entries()) {
            Key<?> key = keys.get(entry.key());
            List<Key<?>> under = headings.containsKey(name) ? null : headings.get(entry.key());
            if (under != null) {
                fill(values, entry.value(), entry.key(), under, reading);
            } else if (key == null || (headings.containsKey(name) && !allowed.contains(key))) {
                reading.report(new Problem(node.source().file(), entry.line(), unknown(entry.key(), allowed)));
            } else if (values[key.index()] != null) {
                reading.report(entry.value(), "duplicate key " + Spelling.quote(key.name()));
            } else if (!isAbsent(key, entry.value(), reading)) {
                values[key.index()] = entry.value();
            } else if (key.name().equals("password")) {
                reading.warn(
                        entry.value(), "password: left out, because it is empty; one that starts with # needs quotes");
            }
        }
        return true;
    }

    /** An empty optional value is absent, unless it means something: an empty list replaces a document's. */
    private boolean isAbsent(Key<?> key, Node value, Reading reading) {
        return reading.isEmpty(value)
                && !required.contains(key)
                && key.type().read(value, key.name(), new Reading()).isEmpty();
    }

    private String unknown(String written, Collection<Key<?>> allowed) {
        int colon = written.indexOf(':');
        if (colon > 0 && keys.containsKey(written.substring(0, colon))) {
            return "the colon after " + Spelling.quote(written.substring(0, colon)) + " needs a space";
        }
        List<String> names = Stream.concat(allowed.stream().map(Key::name), headings.keySet().stream())
                .toList();
        return "unknown key " + Spelling.quote(written) + Spelling.suggest(written, names);
    }

    @Override
    public Map<String, Object> schema() {
        Map<String, Object> properties = properties(keys.values());
        headings.forEach((name, under) -> properties.put(name, object(properties(under))));
        Map<String, Object> schema = object(properties);
        if (!required.isEmpty()) {
            schema.put("type", "object");
            schema.put("required", required.stream().map(Key::name).toList());
        }
        return schema;
    }

    private Map<String, Object> properties(Collection<Key<?>> keys) {
        Map<String, Object> properties = new LinkedHashMap<>();
        keys.forEach(key -> properties.put(key.name(), required.contains(key) ? key.schema() : orNull(key.schema())));
        return properties;
    }

    private static Map<String, Object> orNull(Map<String, Object> schema) {
        Map<String, Object> wider = new HashMap<>(schema);
        wider.computeIfPresent("type", (name, types) -> with(types, "null"));
        wider.computeIfPresent("enum", (name, words) -> with(words, null));
        return wider;
    }

    private static Object with(Object choices, @Nullable String another) {
        Set<@Nullable Object> all = new LinkedHashSet<>(choices instanceof List<?> list ? list : List.of(choices));
        all.add(another);
        return all;
    }

    private static Map<String, Object> object(Map<String, Object> properties) {
        return new HashMap<>(
                Map.of("type", List.of("object", "null"), "properties", properties, "additionalProperties", false));
    }
}
