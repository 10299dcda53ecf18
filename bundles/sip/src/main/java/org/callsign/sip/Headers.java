package org.callsign.sip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Header fields in order. Names match in any case; a value never holds a line break. */
public record Headers(List<Field> fields) {
    public static final Headers NONE = new Headers(List.of());

    public Headers {
        fields = List.copyOf(fields);
    }

    /** One header line. */
    public record Field(String name, String value) {
        public Field {
            value = value.replace('\r', ' ').replace('\n', ' ');
        }

        boolean is(String other) {
            return name.equalsIgnoreCase(other);
        }

        @Override
        public String toString() {
            return name + ": " + value;
        }
    }

    /** The text of the first line with this name. */
    public Optional<String> text(String name) {
        for (Field field : fields) {
            if (field.is(name)) {
                return Optional.of(field.value());
            }
        }
        return Optional.empty();
    }

    /** The text of each line with this name. */
    public List<String> lines(String name) {
        List<String> lines = new ArrayList<>(2);
        for (Field field : fields) {
            if (field.is(name)) {
                lines.add(field.value());
            }
        }
        return lines;
    }

    /** The comma-separated items of all lines with this name. */
    public List<String> items(String name) {
        List<String> items = new ArrayList<>(2);
        for (String line : lines(name)) {
            items.addAll(HeaderValue.split(line, ','));
        }
        items.removeIf(String::isEmpty);
        return items;
    }

    /** The items with this name, parsed. */
    public List<HeaderValue> values(String name) {
        return items(name).stream().map(HeaderValue::of).toList();
    }

    /** The first item with this name, parsed. */
    public Optional<HeaderValue> value(String name) {
        return text(name)
                .map(line -> HeaderValue.of(HeaderValue.split(line, ',').get(0)));
    }

    /** Whether a header such as {@code Supported} lists this token. */
    public boolean lists(String name, String token) {
        return values(name).stream().anyMatch(item -> item.value().equalsIgnoreCase(token));
    }

    /** With one more line. */
    public Headers plus(String name, String value) {
        return plus(new Headers(List.of(new Field(name, value))));
    }

    /** With more lines. */
    public Headers plus(Headers more) {
        List<Field> all = new ArrayList<>(fields.size() + more.fields.size());
        all.addAll(fields);
        all.addAll(more.fields);
        return new Headers(all);
    }

    /** With this line in place of any with its name. */
    public Headers with(String name, String value) {
        return without(name).plus(name, value);
    }

    public Headers without(String name) {
        return text(name).isEmpty()
                ? this
                : new Headers(fields.stream().filter(field -> !field.is(name)).toList());
    }

    /** The lines with these names, for relaying. */
    public Headers only(String... names) {
        return new Headers(fields.stream()
                .filter(field -> Arrays.stream(names).anyMatch(field::is))
                .toList());
    }
}
