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
public final class Types {
    private static final String VARIABLE = "\\$\\{env:";
    private static final Map<String, Boolean> TRUTHS = Map.of(
            "true", true, "yes", true, "on", true, "1", true, "false", false, "no", false, "off", false, "0", false);

    /** Any text, exactly as written. */
    public static final Type<String> TEXT = Type.of(
            Map.of("type", List.of("string", "number", "boolean")),
            (node, key, reading) ->
                    node instanceof Node.Text text ? Optional.of(text.value()) : expected("text", node, key, reading));

    /** Text that is not empty. */
    public static final Type<String> WORDS = TEXT.refusing(String::isBlank, "must not be empty");

    public static final Type<Boolean> BOOLEAN = scalar(
            "true or false",
            Map.of("type", List.of("boolean", "string"), "pattern", "^(yes|no|on|off)$|" + VARIABLE),
            text -> Optional.ofNullable(TRUTHS.get(text.toLowerCase(Locale.ROOT))));

    public static final Type<Uri> URI = Type.of(Map.of("type", "string"), Types::uri);

    /** Free text under free names. */
    public static final Type<Map<String, String>> ATTRIBUTES = Type.of(
            Map.of(
                    "type",
                    List.of("object", "null"),
                    "additionalProperties",
                    Map.of("type", List.of("string", "number", "boolean", "null"))),
            Types::attributes);

    private Types() {}

    /** A type that is written as one piece of text. Spaces around it do not count. */
    public static <T> Type<T> scalar(String what, Map<String, Object> schema, Function<String, Optional<T>> parse) {
        return Type.of(schema, (node, key, reading) -> {
            Optional<T> value =
                    node instanceof Node.Text text ? parse.apply(Spelling.trim(text.value())) : Optional.empty();
            return value.or(() -> expected(what, node, key, reading));
        });
    }

    public static <T> Type<T> scalar(String what, Function<String, Optional<T>> parse) {
        return scalar(what, Map.of("type", "string"), parse);
    }

    public static Type<Integer> atLeast(int min) {
        return integer("a whole number, " + min + " or more", min, Integer.MAX_VALUE);
    }

    public static Type<Integer> between(int min, int max) {
        return integer("a whole number from " + min + " to " + max, min, max);
    }

    private static Type<Integer> integer(String what, int min, int max) {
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
    public static <E extends Enum<E>> Type<E> oneOf(Class<E> type) {
        Map<String, E> words = new LinkedHashMap<>();
        EnumSet.allOf(type).forEach(constant -> words.put(word(constant), constant));
        return oneOf(List.copyOf(words.keySet())).map(word -> requireNonNull(words.get(word)));
    }

    /** One of these words, in any case. */
    public static Type<String> oneOf(List<String> words) {
        return Type.of(
                Map.of("enum", words),
                (node, key, reading) -> TEXT.read(node, key, reading).flatMap(text -> {
                    String word = Spelling.trim(text).toLowerCase(Locale.ROOT);
                    if (words.contains(word)) {
                        return Optional.of(word);
                    }
                    String hint = Spelling.suggest(word, words);
                    reading.report(
                            node,
                            key + ": unknown value " + Spelling.quote(text)
                                    + (hint.isEmpty() ? "; expected one of " + String.join(", ", words) : hint));
                    return Optional.empty();
                }));
    }

    /** A constant's name as the site file spells it. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A list. A value by itself is a list of one. */
    public static <T> Type<List<At<T>>> listOf(Type<T> item) {
        Map<String, Object> list = Map.of("type", List.of("array", "null"), "items", item.schema());
        boolean scalars = !(item instanceof Shape);
        return Type.of(scalars ? Map.of("anyOf", List.of(list, item.schema())) : list, (node, key, reading) -> {
            if (node instanceof Node.Nothing) {
                return Optional.of(List.of());
            }
            if (!scalars && !(node instanceof Node.Items)) {
                return expected("a list, with \"- \" before each entry", node, key, reading);
            }
            List<At<T>> values = new ArrayList<>();
            for (Node each : node instanceof Node.Items items ? items.items() : List.of(node)) {
                item.read(each, key, reading).ifPresent(value -> values.add(new At<>(value, each)));
            }
            return Optional.of(values);
        });
    }

    private static Optional<Uri> uri(Node node, String key, Reading reading) {
        Optional<Uri> uri =
                node instanceof Node.Text text ? reading.uri(text.value(), Types::identity) : Optional.empty();
        return uri.or(() -> expected("a URI such as sip:ann@example.org", node, key, reading));
    }

    private static Optional<Uri> identity(String text) {
        return Uri.parse(Spelling.trim(text)).filter(Types::isIdentity);
    }

    /** Any other scheme is far likelier a slip than a choice. */
    private static boolean isIdentity(Uri uri) {
        String text = uri.canonical();
        return (text.startsWith("sip:")
                        || text.startsWith("sips:")
                        || text.startsWith("tel:")
                        || text.startsWith("urn:"))
                && uri.toString().chars().noneMatch(Spelling::isPastedSpace);
    }

    private static Optional<Map<String, String>> attributes(Node node, String key, Reading reading) {
        if (!(node instanceof Node.Mapping mapping)) {
            return node instanceof Node.Nothing
                    ? Optional.of(Map.of())
                    : expected("names with values", node, key, reading);
        }
        Map<String, String> attributes = new HashMap<>();
        for (Node.Entry entry : mapping.entries()) {
            if (!(entry.value() instanceof Node.Nothing)) {
                TEXT.read(entry.value(), key, reading).ifPresent(value -> attributes.put(entry.key(), value));
            }
        }
        return Optional.of(reading.shared(Map.copyOf(attributes)));
    }

    private static <T> Optional<T> expected(String what, Node node, String key, Reading reading) {
        String found;
        if (node instanceof Node.Text text) {
            found = Spelling.quote(text.value());
        } else if (node instanceof Node.Items) {
            found = "a list";
        } else {
            found = node instanceof Node.Mapping ? "keys with values" : "nothing";
        }
        if (!(node instanceof Node.Broken)) {
            reading.report(node, key + ": expected " + what + ", but found " + found);
        }
        return Optional.empty();
    }
}
