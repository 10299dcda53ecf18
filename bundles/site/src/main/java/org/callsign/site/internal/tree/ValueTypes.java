package org.callsign.site.internal.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.callsign.api.Uri;

/** The types that any part of a site may use. */
public final class ValueTypes {
    private static final String VARIABLE = "\\$\\{env:";
    private static final Map<String, Boolean> TRUTHS = Map.of(
            "true", true, "yes", true, "on", true, "1", true, "false", false, "no", false, "off", false, "0", false);

    /** Any text, exactly as written. */
    public static final ValueType<String> TEXT = ValueType.of(
            Map.of("type", List.of("string", "number", "boolean")),
            (node, key, context) -> node instanceof SiteNode.Text text
                    ? Optional.of(text.value())
                    : expected("text", node, key, context));

    /** Text that is not empty. */
    public static final ValueType<String> WORDS = TEXT.refusing(String::isBlank, "must not be empty");

    public static final ValueType<Boolean> BOOLEAN = scalar(
            "true or false",
            Map.of("type", List.of("boolean", "string"), "pattern", "^(yes|no|on|off)$|" + VARIABLE),
            text -> Optional.ofNullable(TRUTHS.get(text.toLowerCase(Locale.ROOT))));

    public static final ValueType<Uri> URI = ValueType.of(Map.of("type", "string"), ValueTypes::uri);

    /** Free text under free names. */
    public static final ValueType<Map<String, String>> ATTRIBUTES = ValueType.of(
            Map.of(
                    "type",
                    List.of("object", "null"),
                    "additionalProperties",
                    Map.of("type", List.of("string", "number", "boolean", "null"))),
            ValueTypes::attributes);

    private ValueTypes() {}

    /** A type that is written as one piece of text. Spaces around it do not count. */
    public static <T> ValueType<T> scalar(
            String what, Map<String, Object> schema, Function<String, Optional<T>> parse) {
        return ValueType.of(schema, (node, key, context) -> {
            Optional<T> value = node instanceof SiteNode.Text text
                    ? parse.apply(SpellingSuggestions.trim(text.value()))
                    : Optional.empty();
            return value.or(() -> expected(what, node, key, context));
        });
    }

    public static <T> ValueType<T> scalar(String what, Function<String, Optional<T>> parse) {
        return scalar(what, Map.of("type", "string"), parse);
    }

    public static ValueType<Integer> atLeast(int min) {
        return integer("a whole number, " + min + " or more", min, Integer.MAX_VALUE);
    }

    public static ValueType<Integer> between(int min, int max) {
        return integer("a whole number from " + min + " to " + max, min, max);
    }

    private static ValueType<Integer> integer(String what, int min, int max) {
        return scalar(
                what,
                Map.of("type", List.of("integer", "string"), "minimum", min, "maximum", max, "pattern", VARIABLE),
                text -> Optional.of(text)
                        .filter(digits -> digits.matches("[+-]?[0-9]{1,18}"))
                        .map(Long::parseLong)
                        .filter(number -> number >= min && number <= max)
                        .map(Long::intValue));
    }

    /** One of an enum's constants, by its {@link #word}. */
    public static <E extends Enum<E>> ValueType<E> oneOf(Class<E> type) {
        Map<String, E> words = new LinkedHashMap<>();
        EnumSet.allOf(type).forEach(constant -> words.put(word(constant), constant));
        return oneOf(List.copyOf(words.keySet())).map(word -> requireNonNull(words.get(word)));
    }

    /** One of these words, in any case. */
    public static ValueType<String> oneOf(List<String> words) {
        return ValueType.of(
                Map.of("enum", words),
                (node, key, context) -> TEXT.read(node, key, context).flatMap(text -> {
                    String word = SpellingSuggestions.trim(text).toLowerCase(Locale.ROOT);
                    if (words.contains(word)) {
                        return Optional.of(word);
                    }
                    String hint = SpellingSuggestions.suggest(word, words);
                    context.report(
                            node,
                            key + ": unknown value " + SpellingSuggestions.quote(text)
                                    + (hint.isEmpty() ? "; expected one of " + String.join(", ", words) : hint));
                    return Optional.empty();
                }));
    }

    /** A constant's name as the site file spells it. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A list. A value by itself is a list of one. */
    public static <T> ValueType<List<Located<T>>> listOf(ValueType<T> item) {
        Map<String, Object> list = Map.of("type", List.of("array", "null"), "items", item.schema());
        boolean scalars = !(item instanceof MappingSchema);
        return ValueType.of(scalars ? Map.of("anyOf", List.of(list, item.schema())) : list, (node, key, context) -> {
            if (node instanceof SiteNode.Nothing) {
                return Optional.of(List.of());
            }
            if (!scalars && !(node instanceof SiteNode.Items)) {
                return expected("a list, with \"- \" before each entry", node, key, context);
            }
            List<Located<T>> values = new ArrayList<>();
            for (SiteNode each : node instanceof SiteNode.Items items ? items.items() : List.of(node)) {
                item.read(each, key, context).ifPresent(value -> values.add(new Located<>(value, each)));
            }
            return Optional.of(values);
        });
    }

    private static Optional<Uri> uri(SiteNode node, String key, ReadContext context) {
        Optional<Uri> uri =
                node instanceof SiteNode.Text text ? context.uri(text.value(), ValueTypes::identity) : Optional.empty();
        return uri.or(() -> expected("a URI such as sip:ann@example.org", node, key, context));
    }

    private static Optional<Uri> identity(String text) {
        return Uri.parse(SpellingSuggestions.trim(text)).filter(ValueTypes::isIdentity);
    }

    /** Any other scheme is almost certainly a mistake. */
    private static boolean isIdentity(Uri uri) {
        String text = uri.canonical();
        return (text.startsWith("sip:")
                        || text.startsWith("sips:")
                        || text.startsWith("tel:")
                        || text.startsWith("urn:"))
                && uri.toString().chars().noneMatch(SpellingSuggestions::isPastedSpace);
    }

    private static Optional<Map<String, String>> attributes(SiteNode node, String key, ReadContext context) {
        if (!(node instanceof SiteNode.Mapping mapping)) {
            return node instanceof SiteNode.Nothing
                    ? Optional.of(Map.of())
                    : expected("names with values", node, key, context);
        }
        Map<String, String> attributes = new HashMap<>();
        for (SiteNode.Entry entry : mapping.entries()) {
            if (!(entry.value() instanceof SiteNode.Nothing)) {
                TEXT.read(entry.value(), key, context).ifPresent(value -> attributes.put(entry.key(), value));
            }
        }
        return Optional.of(context.shared(Map.copyOf(attributes)));
    }

    private static <T> Optional<T> expected(String what, SiteNode node, String key, ReadContext context) {
        String found;
        if (node instanceof SiteNode.Text text) {
            found = SpellingSuggestions.quote(text.value());
        } else if (node instanceof SiteNode.Items) {
            found = "a list";
        } else {
            found = node instanceof SiteNode.Mapping ? "keys with values" : "nothing";
        }
        if (!(node instanceof SiteNode.Broken)) {
            context.report(node, key + ": expected " + what + ", but found " + found);
        }
        return Optional.empty();
    }
}
