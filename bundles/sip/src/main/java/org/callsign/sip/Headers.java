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
            // Searching is several times quicker than replacing nothing.
            if (value.indexOf('\r') >= 0 || value.indexOf('\n') >= 0) {
                value = value.replace('\r', ' ').replace('\n', ' ');
            }
        }

        boolean is(String other) {
            return name.length() == other.length() && (name.equals(other) || name.equalsIgnoreCase(other));
        }

        @Override
        public String toString() {
            return name + ": " + value;
        }
    }

    /** The text of the first line with this name. */
    public Optional<String> text(String name) {
        int index = indexOf(name, 0);
        return index < 0 ? Optional.empty() : Optional.of(fields.get(index).value());
    }

    /** Loops by index: the lists are of two classes, so the JIT would not optimise their iterators away. */
    private int indexOf(String name, int from) {
        for (int i = from; i < fields.size(); i++) {
            if (fields.get(i).is(name)) {
                return i;
            }
        }
        return -1;
    }

    /** The text of each line with this name. */
    public List<String> lines(String name) {
        List<String> lines = new ArrayList<>(2);
        for (int i = indexOf(name, 0); i >= 0; i = indexOf(name, i + 1)) {
            lines.add(fields.get(i).value());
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
        if (fields.isEmpty() || more.fields.isEmpty()) {
            return fields.isEmpty() ? more : this;
        }
        Field[] all = new Field[fields.size() + more.fields.size()];
        Arrays.setAll(all, i -> i < fields.size() ? fields.get(i) : more.fields.get(i - fields.size()));
        return new Headers(List.of(all));
    }

    /** With this line in place of any with its name. */
    public Headers with(String name, String value) {
        return without(name).plus(name, value);
    }

    public Headers without(String name) {
        if (indexOf(name, 0) < 0) {
            return this;
        }
        List<Field> rest = new ArrayList<>(fields);
        rest.removeIf(field -> field.is(name));
        return new Headers(rest);
    }

    /** The lines with these names, for relaying. */
    public Headers only(String... names) {
        List<Field> kept = new ArrayList<>(names.length);
        for (int i = 0; i < fields.size(); i++) {
            for (String name : names) {
                if (fields.get(i).is(name)) {
                    kept.add(fields.get(i));
                }
            }
        }
        return new Headers(kept);
    }
}
