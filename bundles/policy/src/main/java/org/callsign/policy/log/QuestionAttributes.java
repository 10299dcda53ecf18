package org.callsign.policy.log;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.policy.dispatch.PolicyPoint;
import org.callsign.ports.policy.Question;

/** A question as named pieces of text, and back. The facts are the components of the question's record. */
public final class QuestionAttributes {
    private static final String SITE = "site";
    private static final Pattern CAPITAL = Pattern.compile("(?=\\p{Lu})");
    private static final Map<Type, Function<String, Object>> READERS = Map.of(
            UserId.class, UserId::of,
            GroupId.class, GroupId::of,
            AliasId.class, AliasId::of,
            Uri.class, Uri::of,
            ClientId.class, ClientId::new,
            Instant.class, QuestionAttributes::time,
            Integer.class, QuestionAttributes::number,
            int.class, QuestionAttributes::number,
            boolean.class, text -> oneOf(text, true, false));

    private QuestionAttributes() {}

    public static List<String> names(PolicyPoint point) {
        return components(point)
                .map(QuestionAttributes::name)
                .filter(name -> !name.equals(SITE))
                .toList();
    }

    /** The facts of a question, except its time and those that are absent. */
    static Map<String, String> of(Question<?> question) {
        Map<String, String> facts = new LinkedHashMap<>();
        components(PolicyPoint.of(question)).forEach(component -> {
            Object value = value(component, question);
            if (!(value instanceof Function || value instanceof Instant || value.equals(Optional.empty()))) {
                facts.put(name(component), text(value));
            }
        });
        return Collections.unmodifiableMap(facts);
    }

    /** @throws IllegalArgumentException if a fact is unknown, missing or wrong */
    public static Question<?> question(
            PolicyPoint point, Map<String, String> facts, Function<Identity, Map<String, String>> site) {
        for (String name : facts.keySet()) {
            if (!names(point).contains(name)) {
                throw new IllegalArgumentException(
                        point + " has no fact \"" + name + "\"; it has " + String.join(", ", names(point)));
            }
        }
        Object[] values = components(point)
                .map(component -> name(component).equals(SITE) ? site : read(component, facts))
                .toArray();
        try {
            return point.question()
                    .getConstructor(
                            components(point).map(RecordComponent::getType).toArray(Class<?>[]::new))
                    .newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    static String text(Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.map(QuestionAttributes::text).orElse("default");
        }
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream().map(Object::toString).sorted().collect(joining(", "));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Object::toString).collect(joining(", "));
        }
        return value instanceof Enum<?> constant
                ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
                : value.toString();
    }

    private static Object read(RecordComponent component, Map<String, String> facts) {
        try {
            return read(
                    component.getGenericType(),
                    facts.getOrDefault(name(component), "").strip());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name(component) + ": " + e.getMessage(), e);
        }
    }

    private static Object read(Type type, String text) {
        if (type instanceof ParameterizedType generic) {
            return readMany(generic.getRawType(), generic.getActualTypeArguments(), text);
        }
        if (text.isEmpty()) {
            if (type.equals(boolean.class)) {
                return false;
            }
            if (type.equals(Urgency.class)) {
                return Urgency.NORMAL;
            }
            throw new IllegalArgumentException("a value is needed");
        }
        Function<String, Object> reader = READERS.get(type);
        return reader == null ? oneOf(text, (Object[]) ((Class<?>) type).getEnumConstants()) : reader.apply(text);
    }

    private static Object readMany(Type container, Type[] of, String text) {
        if (container.equals(Optional.class)) {
            return text.isEmpty() ? Optional.empty() : Optional.of(read(of[0], text));
        }
        Stream<String> items = Stream.of(text.split(",")).map(String::strip).filter(item -> !item.isEmpty());
        if (container.equals(List.class)) {
            return items.map(item -> read(of[0], item)).toList();
        }
        Map<Object, Object> map = new HashMap<>();
        items.forEach(item -> {
            int equals = item.lastIndexOf('=');
            if (equals < 0) {
                throw new IllegalArgumentException("expected ID=VALUE, not \"" + item + "\"");
            }
            map.put(read(of[0], item.substring(0, equals)), read(of[1], item.substring(equals + 1)));
        });
        return map;
    }

    private static Object oneOf(String text, Object... values) {
        return Stream.of(values)
                .filter(value -> text(value).equalsIgnoreCase(text))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("expected "
                        + Stream.of(values).map(QuestionAttributes::text).collect(joining(" or ")) + ", not \"" + text
                        + "\""));
    }

    private static int number(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("expected a whole number, not \"" + text + "\"", e);
        }
    }

    private static Instant time(String text) {
        try {
            return OffsetDateTime.parse(text).toInstant();
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("expected a time such as 2030-01-31T08:00Z, not \"" + text + "\"", e);
        }
    }

    private static Object value(RecordComponent component, Question<?> question) {
        try {
            return component.getAccessor().invoke(question);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Stream<RecordComponent> components(PolicyPoint point) {
        return Stream.of(point.question().getRecordComponents());
    }

    private static String name(RecordComponent component) {
        return CAPITAL.matcher(component.getName()).replaceAll("-").toLowerCase(Locale.ROOT);
    }
}
