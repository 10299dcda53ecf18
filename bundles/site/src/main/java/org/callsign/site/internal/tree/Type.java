package org.callsign.site.internal.tree;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** What a key's value may be. The reader and the JSON Schema both come from this, so they cannot differ. */
public interface Type<T> {
    /** The value; or none, with the problem reported under the key's name. */
    Optional<T> read(Node node, String key, Reading reading);

    /** This type in JSON Schema. */
    Map<String, Object> schema();

    /** The same type, giving another value. */
    default <R> Type<R> map(Function<T, R> convert) {
        return of(schema(), (node, key, reading) -> read(node, key, reading).map(convert));
    }

    /** The same type, without the values that fail a test. */
    default Type<T> refusing(Predicate<T> wrong, String why) {
        return of(schema(), (node, key, reading) -> {
            Optional<T> value = read(node, key, reading);
            if (value.filter(wrong).isPresent()) {
                reading.report(node, key + ": " + why);
                return Optional.empty();
            }
            return value;
        });
    }

    static <T> Type<T> of(Map<String, Object> schema, Reader<T> reader) {
        return new Type<>() {
            @Override
            public Optional<T> read(Node node, String key, Reading reading) {
                return reader.read(node, key, reading);
            }

            @Override
            public Map<String, Object> schema() {
                return schema;
            }
        };
    }

    /** The reading half of a type. */
    interface Reader<T> {
        Optional<T> read(Node node, String key, Reading reading);
    }
}
