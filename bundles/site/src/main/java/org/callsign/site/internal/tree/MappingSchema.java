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
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;
import org.jspecify.annotations.Nullable;

/** The keys that a mapping may have. Each is declared once, while the class that holds the schema is initialised. */
public final class MappingSchema implements ValueType<CheckedMapping> {
    private final Map<String, SchemaKey<?>> keys = new LinkedHashMap<>();
    private final Map<String, List<SchemaKey<?>>> headings = new LinkedHashMap<>();
    private final List<SchemaKey<?>> required = new ArrayList<>();

    /** A key with a default, written as the file would have it. */
    public <T> SchemaKey<T> key(String name, ValueType<T> type, String absent, String description) {
        ReadContext context = new ReadContext();
        Optional<T> value =
                type.read(new SiteNode.Text(new SiteNode.Source("defaults", false), 0, absent), name, context);
        context.finish();
        return add(name, type, value.orElseThrow(), description + " Default: " + absent + ".");
    }

    /** A key whose default the description explains. */
    public <T> SchemaKey<T> add(String name, ValueType<T> type, T absent, String description) {
        return declare(name, type, context -> absent, description);
    }

    private <T> SchemaKey<T> declare(
            String name, ValueType<T> type, Function<ReadContext, T> absent, String description) {
        Map<String, Object> schema = new HashMap<>(type.schema());
        schema.put("description", description);
        SchemaKey<T> key = new SchemaKey<>(name, keys.size(), type, absent, schema);
        keys.put(name, key);
        return key;
    }

    public <T> SchemaKey<Optional<T>> optional(String name, ValueType<T> type, String description) {
        return add(name, type.map(Optional::of), Optional.empty(), description);
    }

    /** A key whose value is empty only if a problem has been reported. */
    public <T> SchemaKey<Optional<T>> required(String name, ValueType<T> type, String description) {
        SchemaKey<Optional<T>> key = optional(name, type, description + " Required.");
        required.add(key);
        return key;
    }

    public SchemaKey<Boolean> flag(String name, String description) {
        return key(name, ValueTypes.BOOLEAN, "false", description);
    }

    public SchemaKey<Integer> limit(String name, int min, String description) {
        return add(name, ValueTypes.atLeast(min), Site.UNLIMITED, description + " Default: no limit.");
    }

    public <T> SchemaKey<List<Located<T>>> list(String name, ValueType<T> item, String description) {
        return add(name, ValueTypes.listOf(item), List.of(), description);
    }

    /** A mapping that may be left out. Its schema must have all its keys by now. */
    public SchemaKey<CheckedMapping> section(String name, MappingSchema mappingSchema, String description) {
        SiteNode nowhere = new SiteNode.Nothing(new SiteNode.Source("site.yaml", false), 0);
        return declare(
                name, mappingSchema, context -> new CheckedMapping(nowhere, new SiteNode[0], context), description);
    }

    /** Lets some keys be written under a heading too, as the standard nests them. */
    public void heading(String name, SchemaKey<?>... under) {
        headings.put(name, List.of(under));
    }

    /** A type that accepts this mapping, or the value of its first key alone. */
    public ValueType<CheckedMapping> orFirstKey() {
        SchemaKey<?> first = keys.values().iterator().next();
        return ValueType.of(Map.of("anyOf", List.of(first.type().schema(), schema())), (node, key, context) -> {
            if (node instanceof SiteNode.Mapping) {
                return read(node, key, context);
            }
            return first.type()
                    .read(node, key, context)
                    .map(valid -> new CheckedMapping(node, new SiteNode[] {node}, context));
        });
    }

    @Override
    public Optional<CheckedMapping> read(SiteNode node, String key, ReadContext context) {
        @Nullable SiteNode[] values = new SiteNode[keys.size()];
        int problems = context.problemCount();
        if (!fill(values, node, key, keys.values(), context)) {
            return Optional.empty();
        }
        for (SchemaKey<?> needed : required) {
            if (values[needed.index()] == null && !(context.problemCount() > problems && misspelt(needed, node))) {
                context.report(node, "missing key " + SpellingSuggestions.quote(needed.name()));
            }
        }
        return Optional.of(new CheckedMapping(node, values, context));
    }

    /** Whether a missing key has been reported as misspelt already, so that one mistake gets one message. */
    private static boolean misspelt(SchemaKey<?> key, SiteNode node) {
        return node instanceof SiteNode.Mapping mapping
                && mapping.entries().stream()
                        .anyMatch(entry -> !SpellingSuggestions.suggest(entry.key(), List.of(key.name()))
                                .isEmpty());
    }

    private boolean fill(
            @Nullable SiteNode[] values,
            SiteNode node,
            String name,
            Collection<SchemaKey<?>> allowed,
            ReadContext context) {
        if (!(node instanceof SiteNode.Mapping mapping)) {
            if (node instanceof SiteNode.Text || node instanceof SiteNode.Items) {
                // The text is not quoted: it may be "password:secret", short of a space.
                context.report(node, name + ": expected keys with values, each written as \"key: value\"");
            }
            return node instanceof SiteNode.Nothing;
        }
        for (SiteNode.Entry entry : mapping.entries()) {
            SchemaKey<?> key = keys.get(entry.key());
            List<SchemaKey<?>> under = headings.containsKey(name) ? null : headings.get(entry.key());
            if (under != null) {
                fill(values, entry.value(), entry.key(), under, context);
            } else if (key == null || (headings.containsKey(name) && !allowed.contains(key))) {
                context.report(new SiteProblem(node.source().file(), entry.line(), unknown(entry.key(), allowed)));
            } else if (values[key.index()] != null) {
                context.report(entry.value(), "duplicate key " + SpellingSuggestions.quote(key.name()));
            } else if (!isAbsent(key, entry.value(), context)) {
                values[key.index()] = entry.value();
            } else if (key.name().equals("password")) {
                context.warn(
                        entry.value(), "password: left out, because it is empty; one that starts with # needs quotes");
            }
        }
        return true;
    }

    /** An empty optional value is absent, unless it means something: an empty list replaces a document's. */
    private boolean isAbsent(SchemaKey<?> key, SiteNode value, ReadContext context) {
        return context.isEmpty(value)
                && !required.contains(key)
                && key.type().read(value, key.name(), new ReadContext()).isEmpty();
    }

    private String unknown(String written, Collection<SchemaKey<?>> allowed) {
        int colon = written.indexOf(':');
        if (colon > 0 && keys.containsKey(written.substring(0, colon))) {
            return "the colon after " + SpellingSuggestions.quote(written.substring(0, colon)) + " needs a space";
        }
        List<String> names = Stream.concat(allowed.stream().map(SchemaKey::name), headings.keySet().stream())
                .toList();
        return "unknown key " + SpellingSuggestions.quote(written) + SpellingSuggestions.suggest(written, names);
    }

    @Override
    public Map<String, Object> schema() {
        Map<String, Object> properties = properties(keys.values());
        headings.forEach((name, under) -> properties.put(name, object(properties(under))));
        Map<String, Object> schema = object(properties);
        if (!required.isEmpty()) {
            schema.put("type", "object");
            schema.put("required", required.stream().map(SchemaKey::name).toList());
        }
        return schema;
    }

    private Map<String, Object> properties(Collection<SchemaKey<?>> keys) {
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
